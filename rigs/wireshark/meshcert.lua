-- The header under which meshcert's own captures keep AMP and uMesh frames. docs/captures.md gives its layout.

local proto = Proto("meshcert", "meshcert Device port")

local VERSION = 1
local DISSECTORS = { amp = "ampmesh", umesh = "umesh" }

local fields = {
  version = ProtoField.uint8("meshcert.version", "Version"),
  link = ProtoField.uint16("meshcert.link", "Link"),
  protocol = ProtoField.string("meshcert.protocol", "Protocol"),
  sender = ProtoField.string("meshcert.sender", "Sender"),
  receiver = ProtoField.string("meshcert.receiver", "Receiver"),
}
proto.fields = fields

local description = Field.new("frame.interface_description")

-- The run's readings and declared values take the place of the other dissectors' preferences.
local function pass_on_declarations(pinfo)
  local words = description()
  for name, value in string.gmatch(words and words.value or "", "(%S+)=(%S*)") do
    pinfo.private[name] = value
  end
end

function proto.dissector(tvb, pinfo, root)
  if tvb:len() < 3 or tvb(0, 1):uint() ~= VERSION then
    return 0
  end
  local tree = root:add(proto, tvb())
  tree:add(fields.version, tvb(0, 1))
  tree:add(fields.link, tvb(1, 2))

  local offset, names = 3, {}
  for _, name in ipairs({ "protocol", "sender", "receiver" }) do
    local size = offset < tvb:len() and 1 + tvb(offset, 1):uint()
    if not size or offset + size > tvb:len() then
      return 0
    end
    names[name] = tvb(offset, size):raw():sub(2)
    tree:add(fields[name], tvb(offset, size), names[name])
    offset = offset + size
  end
  tree:set_len(offset)
  pinfo.cols.src = names.sender
  pinfo.cols.dst = names.receiver
  pinfo.cols.protocol = names.protocol

  local found, inner = pcall(Dissector.get, DISSECTORS[names.protocol] or "data")
  if offset < tvb:len() then
    pass_on_declarations(pinfo)
    local dissector = found and inner or Dissector.get("data")
    dissector:call(tvb(offset):tvb(), pinfo, root)
  end
  return tvb:len()
end
