import type { Edits } from "./protocol.js";

export const TOUR_NAME = "tour.md";

/** What the editors hold when no file is named. */
export const TOUR: Edits = {
  text: `# A short tour

A marker takes {#finding your style} or a colour:
{#bggold a fill}, {#colfirebrick text} or {#box:teal a box}.

| trial      | effect |     p |
| :--------- | -----: | ----: |
| A #finding |     42 | 0.003 |
| B          |     17 |  0.41 |
| C          |     35 |  0.02 |

Rules colour cells by their values.
A hashtag colours one by hand.
Select some words, and pick a colour for them.
`,
  styles: [
    `#finding {
  background: navy; // The text turns white.
}
`,
  ],
  rules: "p < 0.05 => #bggold\neffect => bar(steelblue)\n",
  matches: "",
};
