-- uMesh layer 2 and uORP (iqyx/projects, umesh/spec.md), in the dialects "draft" and "plumcore". It does not decrypt.

local umesh = Proto("umesh", "uMesh layer 2")
local uorp = Proto("uorp", "uMesh on-demand routing protocol")

-- Integers and bit strings are taken apart by arithmetic, which works in every Lua that Wireshark has used.
local function bits(value, lowest, count)
  return math.floor(value / 2 ^ lowest) % math.floor(2 ^ count)
end

local function xor(a, b)
  return bit.bxor(a, b) % 0x100000000
end

local function reflected_crc(bytes, polynomial, crc)
  for index = 0, bytes:len() - 1 do
    crc = xor(crc, bytes:get_index(index))
    for _ = 1, 8 do
      crc = xor(math.floor(crc / 2), crc % 2 * polynomial)
    end
  end
  return crc
end

-- The values of the setting umesh.crc16.
local CRC16_FORMS = { "xmodem", "ccitt-false", "kermit", "literal" }

local function crc16(bytes, form)
  if form == "kermit" then
    return reflected_crc(bytes, 0x8408, 0)
  end
  local crc = form == "ccitt-false" and 0xffff or 0
  for index = 0, bytes:len() - 1 do
    crc = xor(crc, bytes:get_index(index) * 0x100)
    for _ = 1, 8 do
      crc = xor(crc * 2 % 0x10000, bits(crc, 15, 1) * (form == "literal" and 0x8110 or 0x1021))
    end
  end
  return crc
end

local function crc32(bytes)
  return xor(reflected_crc(bytes, 0xedb88320, 0xffffffff), 0xffffffff)
end

-- The sizes of each mode's check and counter, and how the dialect "plumcore" changes them.
local MODES = {
  [0] = { name = "No protection", check = 0 },
  { name = "CRC-16", check = 2, crc = crc16 },
  { name = "ChaCha20 and Poly1305, short tag", check = 2, keyed = true, plumcore = { check = 4, counter = 2 } },
  { name = "AES and HMAC, short tag", check = 2, keyed = true, counter = 2 },
  { name = "CRC-32", check = 4, crc = crc32 },
  { name = "ChaCha20 and Poly1305", check = 4, keyed = true, plumcore = { check = 4, counter = 2 } },
  { name = "AES and HMAC", check = 4, keyed = true, counter = 2 },
}

local MODE_NAMES = {}
for number, mode in pairs(MODES) do
  MODE_NAMES[number] = mode.name
end
local METRICS = { [0] = "Hops", "Cost", "Bandwidth" }
local FUNCTIONS = { [0] = "Minimum", "Maximum", "At most", "At least" }
local ERRORS = { [0] = "Invalid label", "Broken link", "Constraint not met" }

local link = {
  length = ProtoField.uint8("umesh.length", "Length"),
  control = ProtoField.bytes("umesh.control", "Control"),
  broadcast = ProtoField.bool("umesh.broadcast", "Broadcast"),
  mode = ProtoField.uint8("umesh.mode", "Mode", base.DEC, MODE_NAMES),
  l3 = ProtoField.uint8("umesh.l3", "Layer-3 protocol"),
  dtid = ProtoField.uint32("umesh.dtid", "Destination TID"),
  stid = ProtoField.uint32("umesh.stid", "Source TID"),
  counter = ProtoField.uint16("umesh.counter", "Counter"),
  payload = ProtoField.bytes("umesh.payload", "Data"),
  ciphertext = ProtoField.bytes("umesh.ciphertext", "Encrypted data"),
  crc = ProtoField.bytes("umesh.crc", "CRC"),
  tag = ProtoField.bytes("umesh.tag", "Tag"),
}
umesh.fields = link

local routing = {
  type = ProtoField.string("uorp.type", "Type"),
  id = ProtoField.uint32("uorp.id", "Request id"),
  address = ProtoField.bytes("uorp.address", "Address"),
  label = ProtoField.uint32("uorp.label", "Label"),
  error = ProtoField.uint8("uorp.error", "Error", base.DEC, ERRORS),
  constraint_type = ProtoField.uint8("uorp.constraints.type", "Type", base.DEC, METRICS),
  constraint_function = ProtoField.uint8("uorp.constraints.function", "Function", base.DEC, FUNCTIONS),
  constraint_value = ProtoField.uint32("uorp.constraints.value", "Value"),
  constraint_threshold = ProtoField.uint32("uorp.constraints.threshold", "Threshold"),
  property_type = ProtoField.uint8("uorp.properties.type", "Type", base.DEC, METRICS),
  property_value = ProtoField.uint32("uorp.properties.value", "Value"),
  parameter_type = ProtoField.uint8("uorp.parameters.type", "Type"),
  parameter_value = ProtoField.uint32("uorp.parameters.value", "Value"),
}
uorp.fields = routing

local function malformed_expert(proto, name)
  local malformed = ProtoExpert.new(name, "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
  proto.experts = { malformed }
  return malformed
end

umesh.prefs.plumcore = Pref.bool("The dialect plumcore", false, "The reading umesh.dialect=plumcore")
local crc16_choices = {}
for index, form in ipairs(CRC16_FORMS) do
  crc16_choices[index] = { index, form, index }
end
umesh.prefs.crc16 = Pref.enum("The CRC of mode 1", 1, "The reading umesh.crc16", crc16_choices, false)
umesh.prefs.crc16_low_first = Pref.bool("Its low byte comes first", false, "The reading umesh.crc16-order=low-first")
umesh.prefs.l3_uorp = Pref.uint("uORP's layer-3 number", 4, "The specification assigns none")

local function refuse(reason)
  error({ reason = reason })
end

local Reader = {}
Reader.__index = Reader

function Reader:remaining()
  return self.tvb:len() - self.offset
end

function Reader:take(size)
  if size > self:remaining() then
    refuse("it is cut short")
  end
  self.offset = self.offset + size
  return self.tvb(self.offset - size, size)
end

-- Bytes of seven bits each, up to the first without the top bit.
function Reader:groups()
  local start, groups = self.offset, {}
  repeat
    local byte = self:take(1):uint()
    groups[#groups + 1] = byte % 0x80
  until byte < 0x80
  return groups, self.tvb(start, #groups)
end

function Reader:add_integer(tree, field)
  local groups, range = self:groups()
  local value = 0
  for index = 1, math.min(#groups, 5) do
    value = value * 0x80 + groups[self.plumcore and index or #groups + 1 - index]
  end
  if #groups > 5 or value > 0xffffffff then
    refuse("an integer has more than five bytes or 32 bits")
  end
  tree:add(field, range, value)
  return value
end

-- Makes a dissector of a function that reads a message, and shows a refusal as expert information.
local function define(proto, title, malformed, dissect)
  function proto.dissector(tvb, pinfo, root)
    pinfo.cols.protocol = title
    local dialect = pinfo.private["setting.umesh.dialect"] or (umesh.prefs.plumcore and "plumcore")
    local reader = setmetatable({ tvb = tvb, offset = 0, plumcore = dialect == "plumcore" }, Reader)
    local tree = root:add(proto, tvb())
    local whole, problem = pcall(dissect, reader, tree, pinfo, root)
    if not whole then
      tree:add_proto_expert_info(malformed, problem.reason or error(problem, 0))
      pinfo.cols.info = "Malformed: " .. problem.reason
    end
    return tvb:len()
  end
  DissectorTable.get("udp.port"):add_for_decode_as(proto)
end

local function add_attributes(reader, tree, title, type_field, value_field, shift)
  while reader:remaining() > 0 do
    local header = reader:take(1)
    local attribute = tree:add(header, title)
    attribute:add(type_field, header, bits(header:uint(), shift, 4))
    reader:add_integer(attribute, value_field)
  end
end

local function request(reader, tree, header)
  local id = reader:add_integer(tree, routing.id)
  tree:add(routing.address, reader:take(1 + bits(header[1], 0, 4) + 16 * bits(header[2] or 0, 5, 2)))
  while reader:remaining() > 0 do
    local range = reader:take(1)
    local constraint = tree:add(range, "Constraint")
    constraint:add(routing.constraint_type, range, bits(range:uint(), 3, 4))
    constraint:add(routing.constraint_function, range, bits(range:uint(), 0, 2))
    reader:add_integer(constraint, routing.constraint_value)
    if bits(range:uint(), 1, 1) == 1 then
      reader:add_integer(constraint, routing.constraint_threshold)
    end
  end
  return "id=" .. id
end

local function reply(reader, tree)
  local id = reader:add_integer(tree, routing.id)
  local label = reader:add_integer(tree, routing.label)
  add_attributes(reader, tree, "Property", routing.property_type, routing.property_value, 3)
  return "id=" .. id .. " label=" .. label
end

local function route_error(reader, tree, header, range)
  tree:add(routing.error, range, bits(header[1], 1, 3))
  add_attributes(reader, tree, "Parameter", routing.parameter_type, routing.parameter_value, 0)
  return "error=" .. bits(header[1], 1, 3)
end

local MESSAGES = { [0] = { "RREQ", request }, { "RREP", reply }, { "RERR", route_error } }

define(uorp, "uORP", malformed_expert(uorp, "uorp.malformed"), function(reader, tree, pinfo)
  local header, range = reader:groups()
  local message = MESSAGES[bits(header[1], 4, 3)] or refuse("the type is unknown")
  tree:add(routing.type, range, message[1])
  pinfo.cols.info = message[1] .. "  " .. message[2](reader, tree, header, range)
end)

-- Returns the mode and the layer-3 number.
local function add_header(reader, tree, pinfo)
  local control, range = reader:groups()
  local first, second = control[1], control[2] or 0
  local broadcast = bits(first, 6, 1) == 1
  local number = bits(first, 4, 2) + 4 * bits(second, 6, 1)
  local l3 = bits(first, 2, 2) + 4 * bits(second, 0, 2)
  local flags = tree:add(link.control, range)
  flags:add(link.broadcast, range(0, 1), broadcast)
  flags:add(link.mode, range(0, 1), number)
  flags:add(link.l3, range(0, 1), l3)
  local mode = MODES[number] or refuse("mode 7 is reserved")
  local destination = broadcast and "all" or reader:add_integer(tree, link.dtid)
  local source = reader:add_integer(tree, link.stid)
  pinfo.cols.info = source .. " > " .. destination .. "  mode=" .. number .. " l3=" .. l3
  return mode, l3
end

define(umesh, "uMesh", malformed_expert(umesh, "umesh.malformed"), function(reader, tree, pinfo, root)
  local length = reader:take(1)
  tree:add(link.length, length)
  if length:uint() ~= reader:remaining() then
    refuse("the Length byte disagrees with the packet")
  end
  local mode, l3 = add_header(reader, tree, pinfo)
  local sizes = reader.plumcore and mode.plumcore or mode
  if sizes.counter then
    tree:add(link.counter, reader:take(sizes.counter))
  end
  local data = reader:remaining() > sizes.check and reader:take(reader:remaining() - sizes.check)
  if data then
    tree:add(mode.keyed and link.ciphertext or link.payload, data)
  end
  if sizes.check > 0 then
    local covered = reader.tvb(1, reader.offset - 1)
    local check = reader:take(sizes.check)
    tree:add(mode.keyed and link.tag or link.crc, check)
    local form = pinfo.private["setting.umesh.crc16"] or CRC16_FORMS[umesh.prefs.crc16]
    local order = pinfo.private["setting.umesh.crc16-order"] or (umesh.prefs.crc16_low_first and "low-first")
    local sent = mode.crc == crc16 and order == "low-first" and check:le_uint() or check:uint()
    if mode.crc and mode.crc(covered:bytes(), form) ~= sent then
      refuse("the CRC is wrong")
    end
  end
  if data and not mode.keyed and l3 == (tonumber(pinfo.private["value.l3-uorp"]) or umesh.prefs.l3_uorp) then
    Dissector.get("uorp"):call(data:tvb(), pinfo, root)
  end
end)
