import { expect, it } from "vitest";
import { page } from "../support/html.js";
import { project } from "../support/project.js";

it("extract joins a match's spans, before and after a run", () => {
  const files = project({ "a.html": page("<p><b>big New</b> York</p><pre><i>f</i>(a,  b)\n  c</pre>") });
  const matches = ["-m", '"New York" => #bggold', "-m", "/f.*c/s => #bggold in pre"];
  const extracted = (...words) => files.run(["extract", "a.html", "bggold", ...words]);
  const expected = { status: 0, stderr: "", stdout: "New York\n\nf(a,  b)\n  c\n" };
  expect(extracted(...matches)).toMatchObject(expected);
  files.run(["a.html", ...matches]);
  expect(extracted(...matches)).toMatchObject(expected);
  expect(extracted()).toMatchObject(expected);
  expect(extracted(...matches, "-m", '"absent" => bold').stderr).toContain("finds nothing");
});
