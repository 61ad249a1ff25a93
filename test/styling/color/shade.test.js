import { colord, extend } from "colord";
import oklch from "colord/plugins/oklch";
import fc from "fast-check";
import { expect, it } from "vitest";
import { shadeOn } from "../../../src/styling/color/shade.ts";
import { lc } from "../../support/pixels.js";

extend([oklch]);
const channel = fc.integer({ min: 0, max: 255 });
const GROUND = { r: 43, g: 43, b: 43, a: 1 };

it("a shade has the contrast asked for, keeps its hue, and at Lc 48 reads on white too", () => {
  fc.assert(
    fc.property(
      fc.record({ r: channel, g: channel, b: channel, a: fc.constant(1) }),
      fc.constantFrom(48, 58),
      (color, wanted) => {
        const shade = shadeOn(GROUND, color, wanted);
        const channels = [shade.r, shade.g, shade.b];
        expect(lc(channels, [43, 43, 43])).toBeGreaterThanOrEqual(wanted);
        if (wanted === 48) expect(lc(channels, [255, 255, 255])).toBeGreaterThanOrEqual(45);
        const [before, after] = [color, shade].map((each) => colord(each).toOklch());
        if (before.c < 0.04) return;
        expect(180 - Math.abs(Math.abs(before.h - after.h) - 180)).toBeLessThan(6);
        expect(after.c).toBeGreaterThan(Math.min(before.c, 0.1) * 0.85);
      },
    ),
  );
});
