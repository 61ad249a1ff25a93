import { excerpt } from "../../base/diagnostics.js";
import { memoize } from "../../base/lazy.js";
import { byLikeness, nearMiss, resembles } from "../../base/nearest.js";
import { colorNames, describeUnknownColor } from "../color/parse.js";
import { builtInTag, parseBuiltIn } from "./built-in.js";
import { isEffectTag, type Tag } from "./tag.js";

const WELL_FORMED = /^[#.][\p{L}_][^:]*$/u;
const HEX_COLOR = /^#(?:[\da-f]{6}|[\da-f]{8}|(?=.*\d)[\da-f]{3,4})$/i;

/** Why something that looks like a tag is not one. */
interface Misuse {
  code: "undefined-tag" | "unknown-color";
  describe: () => string;
}

/** Decides what is a tag: a name that the user's styles define, or a built-in. */
export class Vocabulary {
  constructor(
    /** The tags that the user's selectors name. */
    readonly defined: ReadonlySet<Tag>,
    private readonly options: { anyTag?: boolean; builtIns?: boolean } = {},
  ) {}

  /** The tag in its normal spelling, or `undefined` if it is just text. */
  readonly resolve = memoize((text): Tag | undefined => {
    if (this.defined.has(text)) return text;
    const builtIn = this.hasBuiltIns && !isEffectTag(text) ? parseBuiltIn(text) : undefined;
    if (builtIn?.color) {
      return builtIn.prefix.endsWith(":") ? builtInTag(builtIn.effect, builtIn.value) : text;
    }
    return this.options.anyTag && looksLikeTag(text) ? text : undefined;
  });

  get hasBuiltIns(): boolean {
    return this.options.builtIns ?? true;
  }

  /** What is wrong with an unresolved name in a marker or rule. Nothing for `#1` or `#fig:a`. */
  misuseOf(text: string): Misuse | undefined {
    const builtIn = parseBuiltIn(text);
    if (builtIn?.prefix.endsWith(":")) {
      return { code: "unknown-color", describe: () => describeUnknownColor(builtIn.value) };
    }
    if (!looksLikeTag(text)) return undefined;
    return { code: "undefined-tag", describe: () => this.describeUndefined(text) };
  }

  /** Like `misuseOf`, but silent unless the name is a near miss: many hashtags in cells are just text. */
  slipOf(text: string): Misuse | undefined {
    const misuse = this.misuseOf(text);
    return misuse?.code === "undefined-tag" && this.nearMissOf(text) === undefined ? undefined : misuse;
  }

  private readonly nearMissOf = memoize((text): Tag | undefined => {
    const otherSign = (text.startsWith("#") ? "." : "#") + text.slice(1);
    if (this.defined.has(otherSign)) return otherSign;
    const inLowerCase = text.toLowerCase();
    if (this.resolve(inLowerCase) !== undefined) return inLowerCase;
    const sameSign = [...this.defined].filter((tag) => tag[0] === text[0]).map((tag) => tag.slice(1));
    const name = nearMiss(text.slice(1), sameSign);
    if (name !== undefined) return text.charAt(0) + name;
    const builtIn = parseBuiltIn(text);
    const color = builtIn && nearMiss(builtIn.value, colorNames());
    return builtIn && color !== undefined ? builtIn.prefix + color : undefined;
  });

  private describeUndefined(text: string): string {
    const problem = `no style defines ${excerpt(text)}`;
    const meant = this.nearMissOf(text);
    if (meant !== undefined) return `${problem}; did you mean ${meant}?`;
    const name = text.slice(1).toLowerCase();
    const builtIns = [`#${name}`, `#col${name}`, `#bg${name}`].filter(
      (tag) => this.hasBuiltIns && parseBuiltIn(tag)?.color,
    );
    if (builtIns.length > 0) return `${problem}; did you mean ${builtIns.join(" or ")}?`;
    const [nearest] = byLikeness(
      text,
      [...this.defined].filter((tag) => resembles(text, tag)),
    );
    const hint = nearest === undefined ? "" : ` (the nearest is ${nearest})`;
    return `${problem}${hint}; define it in --tags, or pass --any-tag`;
  }
}

function looksLikeTag(text: string): boolean {
  return WELL_FORMED.test(text) && !HEX_COLOR.test(text);
}
