import type { Painter } from "../painter.js";

export const paintWord: Painter = ({ cannotShow }) => {
  cannotShow("colours");
};
