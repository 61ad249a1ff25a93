/**
 * The Lua that draws bands on a finished page, behind the nodes that carry `\HHAttribute`. The sizes are those of
 * the TeX macros. TeX reads the code first, so the code has no quotes, no comments and none of `#%|~`.
 *
 * A run ends where the direction changes, so a rule and a kern back cover the run in either direction. Glue of
 * subtypes 8, 9 and 15 is a line's margin, which inherits the attribute of the last word.
 */
export const LUA_BANDS = String.raw`
local attribute, bands, numbers = luatexbase.registernumber([[HHAttribute]]), {}, {}
local count, margins = 0, { [8] = true, [9] = true, [15] = true }
local unseen = { kern = true, whatsit = true, penalty = true, disc = true }
HHBands = {}
function HHBands.number(...)
  local key = table.concat({...}, [[/]])
  if not numbers[key] then count = count + 1 numbers[key] = count bands[count] = {...} end
  tex.sprint(numbers[key])
end
local function bandOf(item)
  local kind = node.type(item.id)
  if kind == [[dir]] or kind == [[local_par]] or kind == [[glue]] and margins[item.subtype] then return end
  return bands[node.has_attribute(item, attribute)]
end
local function draw(box, first, color, width, overlap, height, depth)
  local function add(kind, subtype, fields)
    local item = node.new(kind, subtype)
    for name, value in pairs(fields) do item[name] = type(value) == [[number]] and math.floor(value) or value end
    box.head = node.insert_before(box.head, first, item)
  end
  local hasColor = string.len(color) > 0
  local data = string.gsub(color .. [[,rg]], [[,]], string.char(32))
  if hasColor then add([[whatsit]], [[pdf_colorstack]], { stack = 0, command = 1, data = data }) end
  add([[kern]], 1, { kern = -overlap })
  add([[rule]], 0, { width = width + 2 * overlap, height = height, depth = depth })
  add([[kern]], 1, { kern = -width - overlap })
  if hasColor then add([[whatsit]], [[pdf_colorstack]], { stack = 0, command = 2 }) end
end
local function drawRun(box, first, band)
  local last, item = first, first.next
  while item and (bandOf(item) == band or unseen[node.type(item.id)] and not bandOf(item)) do
    if bandOf(item) then last = item end
    item = item.next
  end
  local fill, ink, lines, above, below, size = table.unpack(band)
  local width, height, depth = node.rangedimensions(box, first, last.next)
  if width <= 0 then return last end
  local overlap = math.floor(.03 * size)
  height = math.max(height + overlap, .88 * size) + above * size
  depth = math.max(depth + overlap, .27 * size) + below * size
  if string.len(fill) > 0 then draw(box, first, fill, width, overlap, height, depth) end
  if lines == 1 or lines == 3 then draw(box, first, ink, width, 0, -.13 * size, .18 * size) end
  if lines > 1 then draw(box, first, ink, width, 0, .28 * size, -.23 * size) end
  return last
end
local function paint(box)
  local item = box.head
  while item do
    local kind, band = node.type(item.id), node.type(box.id) == [[hlist]] and bandOf(item)
    if band then item = drawRun(box, item, band)
    elseif kind == [[hlist]] or kind == [[vlist]] then paint(item) end
    item = item.next
  end
end
pcall(luatexbase.add_to_callback, [[pre_shipout_filter]],
  function(page) if count > 0 then paint(page) end return true end, [[highlight-html]])
`;
