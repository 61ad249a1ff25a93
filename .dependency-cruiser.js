// Imports run down this list, never up, never between neighbours on one line, and never in a circle.
const FLOORS = [
  ["cli/", "hosts/", "pandoc/", "index.ts"],
  ["library.ts", "playground/"],
  ["run/"],
  ["sources/", "extract/", "indexes/", "browser/"],
  ["pipeline.ts"],
  ["translations/"],
  ["editions/", "undo/", "slides/"],
  ["layout/", "tables/", "inline/"],
  ["appearance/"],
  ["block/"],
  ["paint/"],
  ["sheets/"],
  ["markers/"],
  ["options/"],
  ["color/", "files/"],
  ["page/"],
  ["base/"],
];
const TABLE_FLOORS = [["tables/formatter.ts"], ["tables/painting/"], ["tables/rules/"], ["tables/reading/"]];

const anyOf = (names) => `^src/(?:${names.join("|")})`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

const onlyDownward = (floors) =>
  floors.flatMap((floor, index) =>
    floor.map((name) =>
      forbid(
        "only-downward",
        { path: anyOf([name]) },
        { path: anyOf(floors.slice(0, index + 1).flat()), pathNot: anyOf([name]) },
      ),
    ),
  );

export default {
  forbidden: [
    ...onlyDownward(FLOORS),
    ...onlyDownward(TABLE_FLOORS),
    forbid("no-circle", {}, { circular: true }),
    forbid("has-a-floor", {}, { path: "^src/", pathNot: anyOf(FLOORS.flat()) }),
    forbid("resolves", {}, { couldNotResolve: true, path: "^\\." }),
    // The browser gets this code as a bundle, and apca-w3 may not be in one.
    forbid(
      "client-stands-alone",
      { path: anyOf(["playground/client/"]) },
      { pathNot: anyOf(["playground/client/", "playground/protocol.ts", "browser/in-page/"]) },
    ),
    forbid("paint-is-pure", { path: anyOf(["paint/"]) }, { dependencyTypes: ["core"] }),
  ],
  // Imports of types count too.
  options: { tsPreCompilationDeps: true, doNotFollow: "node_modules" },
};
