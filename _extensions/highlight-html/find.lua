-- Returns a function from a folder to the paths of Node and of the package. It ends the render if one is missing.
local env = pandoc.system.environment()
local is_windows = pandoc.system.os == "mingw32"
local user = (is_windows and env.USERPROFILE or env.HOME) or ""

local function exists(path)
  local file = io.open(path, "rb")
  return file ~= nil and file:close()
end

local function stop(reason)
  io.stderr:write("highlight-html: error: ", reason, "\n")
  os.exit(1)
end

local function version_in(name)
  local major, minor = name:match("(%d+)%.(%d+)")
  return (tonumber(major) or 0) * 1000 + (tonumber(minor) or 0)
end

-- An editor that was started from the Dock has a short PATH, so the usual places follow it.
local function node_folders()
  local folders = pandoc.List(pandoc.path.split_search_path(env.PATH or env.Path or ""))
  folders:extend({ "/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin", "/usr/bin", user .. "/.volta/bin" })
  if is_windows then folders:extend({ (env.ProgramFiles or env.PROGRAMFILES or "") .. "/nodejs" }) end
  local managers = {
    { (env.NVM_DIR or user .. "/.nvm") .. "/versions/node", "bin" },
    { user .. "/.local/share/fnm/node-versions", "installation/bin" },
    { user .. "/Library/Application Support/fnm/node-versions", "installation/bin" },
    { user .. "/.local/share/mise/installs/node", "bin" },
    { user .. "/.asdf/installs/nodejs", "bin" },
  }
  for _, manager in ipairs(managers) do
    local is_there, versions = pcall(pandoc.system.list_directory, manager[1])
    if not is_there then versions = {} end
    table.sort(versions, function(a, b) return version_in(a) > version_in(b) end)
    for _, version in ipairs(versions) do folders:insert(table.concat({ manager[1], version, manager[2] }, "/")) end
  end
  return folders
end

local function find_node()
  local named = env.HIGHLIGHT_HTML_NODE or ""
  if named ~= "" then return exists(named) and named or stop("HIGHLIGHT_HTML_NODE names " .. named .. ", which does not exist") end
  local nodes = node_folders():map(function(folder) return folder .. (is_windows and "/node.exe" or "/node") end)
  return nodes:find_if(exists)
    or stop("Node was not found; install it from https://nodejs.org, or set HIGHLIGHT_HTML_NODE to its path")
end

-- Where `highlight.html::setup()` installs: https://rdrr.io/r/tools/userdir.html
local function r_user_folder()
  local data = env.R_USER_DATA_DIR or env.XDG_DATA_HOME
    or (is_windows and (env.APPDATA or "") .. "/R/data")
    or (pandoc.system.os == "darwin" and user .. "/Library/Application Support/org.R-project.R")
    or user .. "/.local/share"
  return data .. "/R/highlight.html"
end

local function find_home(folder, node)
  local places = pandoc.List({ folder })
  while pandoc.path.directory(folder) ~= folder do
    folder = pandoc.path.directory(folder)
    places:insert(folder)
  end
  local global = is_windows and (env.APPDATA or "") .. "/npm" or pandoc.path.directory(node) .. "/../lib"
  places:extend({ r_user_folder(), global })
  local homes = places:map(function(place) return place .. "/node_modules/highlight-html" end)
  if (env.HIGHLIGHT_HTML_HOME or "") ~= "" then homes = pandoc.List({ env.HIGHLIGHT_HTML_HOME }) end
  local home = homes:find_if(function(each) return exists(each .. "/package.json") end)
  if not home then
    stop("the program is not installed; run `npm install FROM` in the project, or highlight.html::setup(FROM) in R, where FROM is its package file, folder or git URL")
  end
  if not exists(home .. "/lua/quarto.lua") then stop(home .. " is older than this extension; install it again") end
  if not exists(home .. "/dist/build-id") then stop(home .. " is not built; run `npm ci` there") end
  return home
end

return function(folder)
  local node = find_node()
  return { node = node, home = find_home(folder, node) }
end
