type Settings = Record<string, unknown>;

/** The remark and rehype plugins to put first in each of these lists. */
export type PluginAdditions = Record<
  "beforeDefaultRemarkPlugins" | "remarkPlugins" | "beforeDefaultRehypePlugins",
  unknown
>;

const CLASSIC_PRESET = /(?:^|preset-)classic(?:$|[\\/])/;
const CONTENT_PLUGIN = /(?:^|plugin-)content-(?:docs|blog|pages)(?:$|[\\/])/;
const CLASSIC_PARTS = ["docs", "blog", "pages"];

export function extendPreset(entry: unknown, additions: PluginAdditions): unknown {
  return changeEntry(entry, CLASSIC_PRESET, (settings) => {
    const parts = CLASSIC_PARTS.filter((part) => settings[part] !== false).map(
      (part) => [part, extend(settings[part] as Settings | undefined, additions)] as const,
    );
    return { ...settings, ...Object.fromEntries(parts) };
  });
}

export function extendPlugin(entry: unknown, additions: PluginAdditions): unknown {
  return changeEntry(entry, CONTENT_PLUGIN, (settings) => extend(settings, additions));
}

/** An entry is a name, or a name with its settings. */
function changeEntry(entry: unknown, names: RegExp, change: (settings: Settings) => Settings): unknown {
  const [name, settings = {}] = (Array.isArray(entry) ? entry : [entry]) as [unknown, Settings?];
  return typeof name === "string" && names.test(name) ? [name, change(settings)] : entry;
}

function extend(settings: Settings | undefined, additions: PluginAdditions): Settings {
  const lists = Object.entries(additions).map(
    ([key, plugin]) => [key, [plugin, ...((settings?.[key] ?? []) as unknown[])]] as const,
  );
  return { ...settings, ...Object.fromEntries(lists) };
}
