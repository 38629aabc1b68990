-- AMP, section 3 of draft-schulte-amp-mesh-protocol-00. Wireshark has another protocol called "amp".

local proto = Proto("ampmesh", "AMP Mesh Protocol")

local MAX_LENGTH, HEADER_LENGTH, MAX_POOLS = 1024, 17, 62

-- Each type's name, and the parts that follow its header.
local TYPES = {
  [0xa1] = { "POOL_ADVERTISEMENT", "optional_pools" },
  [0xa2] = { "POOL_ACCEPTED" },
  [0xa3] = { "POOL_ASSIGNED", "pools" },
  [0xa4] = { "POOL_REVOKED", "pools" },
  [0xa5] = { "BIN_CAPACITY_REQUEST" },
  [0xa6] = { "BIN_CAPACITY_REPLY", "capacity" },
  [0xc1] = { "HELLO" },
  [0xc2] = { "GOODBYE" },
  [0xc3] = { "GOODBYE_ACK" },
  [0xd1] = { "DATAGRAM", "hops", "payload" },
  [0xd2] = { "ACKNOWLEDGED_DATAGRAM", "hops", "id", "payload" },
  [0xd3] = { "DATAGRAM_ACK", "hops", "id" },
  [0xf1] = { "ROUTE_DISCOVERY", "hops" },
  [0xf2] = { "ROUTE_REPLY", "hops" },
}

local fields = {
  code = ProtoField.uint8("ampmesh.code", "Type code", base.HEX),
  type = ProtoField.string("ampmesh.type", "Type"),
  source = ProtoField.uint64("ampmesh.source", "Source", base.HEX),
  destination = ProtoField.uint64("ampmesh.destination", "Destination", base.HEX),
  hop_count = ProtoField.uint8("ampmesh.hop_count", "Hop count"),
  hop_limit = ProtoField.uint8("ampmesh.hop_limit", "Hop limit"),
  id = ProtoField.uint16("ampmesh.id", "Identification code"),
  length = ProtoField.uint16("ampmesh.length", "Payload length"),
  payload = ProtoField.bytes("ampmesh.payload", "Payload"),
  count = ProtoField.uint8("ampmesh.count", "Pools"),
  start = ProtoField.uint64("ampmesh.pools.start", "Start", base.HEX),
  size = ProtoField.uint64("ampmesh.pools.size", "Size", base.HEX),
  capacity = ProtoField.uint64("ampmesh.capacity", "Capacity", base.HEX),
  padding = ProtoField.bytes("ampmesh.padding", "Padding"),
}
proto.fields = fields

local malformed = ProtoExpert.new("ampmesh.malformed", "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
proto.experts = { malformed }

proto.prefs.revoked_is_a5 = Pref.bool("POOL_REVOKED has type 0xA5", false, "The reading amp.pool-revoked-type=a5")

local function refuse(reason)
  error({ reason = reason })
end

-- Adds the next field of a message to a tree, and returns its range.
local function add(message, field, size, tree)
  if message.offset + size > message.tvb:len() then
    refuse("the message is cut short")
  end
  local range = message.tvb(message.offset, size)
  message.offset = message.offset + size
  local parent = tree or message.tree
  parent:add(field, range)
  return range
end

local parts = {}

function parts.hops(message)
  add(message, fields.hop_count, 1)
  add(message, fields.hop_limit, 1)
end

function parts.id(message)
  add(message, fields.id, 2)
end

function parts.capacity(message)
  add(message, fields.capacity, 8)
end

function parts.payload(message)
  local length = add(message, fields.length, 2):uint()
  if length > 0 then
    add(message, fields.payload, length)
  end
end

function parts.pools(message)
  local count = add(message, fields.count, 1):uint()
  if count > MAX_POOLS then
    refuse("more than 62 pools")
  end
  for index = 1, count do
    local pool = message.tree:add("Pool " .. index)
    add(message, fields.start, 8, pool)
    add(message, fields.size, 8, pool)
  end
end

function parts.optional_pools(message)
  if message.offset < message.tvb:len() then
    parts.pools(message)
  end
end

local function layout_of(tvb, code, pinfo)
  local reading = pinfo.private["setting.amp.pool-revoked-type"] or (proto.prefs.revoked_is_a5 and "a5")
  if reading ~= "a5" then
    return TYPES[code]
  elseif code == 0xa5 and tvb:len() > HEADER_LENGTH and tvb(HEADER_LENGTH, 1):uint() > 0 then
    return TYPES[0xa4]
  end
  return code ~= 0xa4 and TYPES[code]
end

local function address_text(range)
  local groups = {}
  for index = 1, 4 do
    groups[index] = string.format("%x", range(2 * index - 2, 2):uint())
  end
  return table.concat(groups, ":")
end

local function dissect(message, pinfo)
  local tvb = message.tvb
  if tvb:len() > MAX_LENGTH then
    refuse("the message has more than 1024 bytes")
  end
  local code = add(message, fields.code, 1)
  local layout = layout_of(tvb, code:uint(), pinfo) or refuse("the type is unknown")
  message.tree:add(fields.type, code, layout[1])
  local source = address_text(add(message, fields.source, 8))
  local destination = address_text(add(message, fields.destination, 8))
  pinfo.cols.info = string.format("%s  %s > %s", layout[1], source, destination)
  for index = 2, #layout do
    parts[layout[index]](message)
  end
  if message.offset < tvb:len() then
    local padding = add(message, fields.padding, tvb:len() - message.offset)
    if padding:bytes():tohex():find("[^0]") then
      refuse("the padding is not all zeros")
    end
  end
end

function proto.dissector(tvb, pinfo, root)
  pinfo.cols.protocol = "AMP"
  local message = { tvb = tvb, offset = 0, tree = root:add(proto, tvb()) }
  local whole, problem = pcall(dissect, message, pinfo)
  if not whole then
    message.tree:add_proto_expert_info(malformed, problem.reason or error(problem, 0))
    pinfo.cols.info = "Malformed: " .. problem.reason
  end
  return tvb:len()
end

DissectorTable.get("udp.port"):add_for_decode_as(proto)
