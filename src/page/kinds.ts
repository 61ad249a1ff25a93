import { memoizeRange } from "../base/lazy.js";

/**
 * What the HTML standard says about an element name, as far as this tool needs it.
 * https://html.spec.whatwg.org/multipage/syntax.html#elements-2
 */
export interface Kind {
  readonly name: string;
  /** A hash of the name, below `KIND_HASHES`. Names may share one. */
  readonly hash: number;
  /** Has no content and no end tag. */
  readonly isVoid: boolean;
  /** Its content is text up to its end tag, never markup. */
  readonly isRawText: boolean;
  /** Cannot stand inside a `<span>`. */
  readonly isBlock: boolean;
  readonly isCell: boolean;
  readonly isHeading: boolean;
  readonly isTablePart: boolean;
  readonly isOncePerPage: boolean;
  /** Shows nothing where it stands. */
  readonly isHidden: boolean;
  /** May stand in `<head>`. */
  readonly isMetadata: boolean;
  /** Its start tag ends an open `<p>`. */
  readonly endsParagraph: boolean;
  /** End tags inside it close nothing outside: https://html.spec.whatwg.org/multipage/parsing.html#has-an-element-in-scope */
  readonly isScope: boolean;
  /** Its content is code, a formula or a picture, where a marker is not a marker. */
  readonly isVerbatim: boolean;
}

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const VOID = names(
  "area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr",
);
const RAW_TEXT = names("script style title textarea xmp iframe noembed noframes plaintext");
const HEADINGS = names("h1 h2 h3 h4 h5 h6");
const ENDS_PARAGRAPH = names(`address article aside blockquote center dd details dialog dir div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr li listing main menu nav ol p plaintext pre
  search section summary table ul xmp`);
const TABLE_PARTS = names("caption col colgroup tbody td tfoot th thead tr");
const ONCE_PER_PAGE = names("html head body");
const OTHER_BLOCKS = names("html head body frameset legend");
const HIDDEN = names("base link meta script style template title noembed noframes datalist");
const METADATA = names("base basefont bgsound link meta noframes noscript script style template title");
const SCOPES = names("applet caption html marquee object table td th template");
const VERBATIM = names(`pre code kbd samp script style textarea svg math
  listing xmp plaintext iframe noembed noframes`);

/** The kind whose name is written in a range of the source. */
export const kindAt = memoizeRange((name) => describe(name.toLowerCase()));

export function kindOf(name: string): Kind {
  return kindAt(name, 0, name.length);
}

export const KIND_HASHES = 256;

export function hashOfKind(name: string): number {
  let hash = 0;
  for (let index = 0; index < name.length; index++) hash = (hash * 31 + name.charCodeAt(index)) % KIND_HASHES;
  return hash;
}

function describe(name: string): Kind {
  return {
    name,
    hash: hashOfKind(name),
    isVoid: VOID.has(name),
    isRawText: RAW_TEXT.has(name),
    isBlock: ENDS_PARAGRAPH.has(name) || TABLE_PARTS.has(name) || OTHER_BLOCKS.has(name),
    isCell: name === "td" || name === "th",
    isHeading: HEADINGS.has(name),
    isTablePart: TABLE_PARTS.has(name),
    isOncePerPage: ONCE_PER_PAGE.has(name),
    isHidden: HIDDEN.has(name),
    isMetadata: METADATA.has(name),
    endsParagraph: ENDS_PARAGRAPH.has(name),
    isScope: SCOPES.has(name),
    isVerbatim: VERBATIM.has(name),
  };
}
