import type { Painter } from "../painter.js";

export const paintLatex: Painter = ({ cannotShow }) => {
  cannotShow("colours");
};
