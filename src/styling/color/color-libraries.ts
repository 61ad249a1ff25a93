import type { Plugin } from "colord";
import { lazy, load } from "../../base/lazy.js";

type Colord = (typeof import("colord"))["colord"];

/** colord, with these of its plugins. */
export function colordWith(...plugins: string[]): () => Colord {
  return lazy(() => {
    const { colord, extend } = load("colord") as typeof import("colord");
    extend(plugins.map((name) => load(`colord/plugins/${name}`) as Plugin));
    return colord;
  });
}

interface Apca {
  APCAcontrast: (textLuminance: number, backgroundLuminance: number) => number;
  sRGBtoY: (channels: number[]) => number;
}

export const apca = lazy(() => load("apca-w3") as Apca);

export const cssColorTools = lazy(() => ({
  ...(load("@csstools/css-tokenizer") as typeof import("@csstools/css-tokenizer")),
  ...(load("@csstools/css-parser-algorithms") as typeof import("@csstools/css-parser-algorithms")),
  ...(load("@csstools/css-color-parser") as typeof import("@csstools/css-color-parser")),
}));
