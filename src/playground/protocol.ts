/* What the server and the page in the browser say to each other. */

/** The editors' contents. */
export interface Edits {
  text: string;
  /** One for each stylesheet. */
  styles: string[];
  /** One rule a line. */
  rules: string;
  /** One match a line. */
  matches: string;
}

/** What the page starts with. */
export interface Opening {
  edits: Edits;
  textName: string;
  styleNames: string[];
  isMarkdown: boolean;
  /** Tells the user what the preview or the editors cannot show of this file. */
  notice: string | undefined;
}

export type EditorId = "text" | "rules" | "matches" | `styles-${number}`;

export interface Problem {
  level: "error" | "warning";
  message: string;
  /** Missing where the problem lies in no editor. Lines and columns count from 1. */
  at?: { editor: EditorId; line: number; column: number };
}

/** Two ways to get the previewed page from the command line. */
export interface Recipe {
  /** The files that must first be saved from their editors. */
  unsaved: string[];
  /** Missing where an option has no flag. */
  command: string | undefined;
  configName: string;
  config: string;
  /** Missing where the config file would lose to the front matter. */
  configCommand: string | undefined;
}

export interface RenderAnswer {
  problems: Problem[];
  /** Missing after an error. */
  result?: { previewPath: string; tagged: number; recipe: Recipe };
}

export interface NearestName {
  name: string;
  isExact: boolean;
}

export interface PickedColor {
  hex: string;
  rgb: string;
  css: NearestName;
  r: NearestName;
  /** The text colour that goes with this colour as a fill, and the contrast of the pair. */
  text: string;
  lc: number;
  wcag: number;
  /** The contrast of this colour as text on the page. */
  asLetters: { text: string; lc: number; wcag: number };
  /** The colour of the page, which shows through a translucent one. */
  page: string;
  /** The colour as a marker spells it. */
  spelling: string;
}

export type ColorAnswer = PickedColor | { error: string };
