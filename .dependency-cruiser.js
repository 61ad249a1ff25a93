// Imports run down each list, never up, never between neighbours on one line, and never in a circle.
const FLOORS = [
  ["cli/", "hosts/", "index.ts"],
  ["library.ts", "playground/"],
  ["run/"],
  ["sources/"],
  ["outputs/"],
  ["bridge/"],
  ["pipeline.ts"],
  ["rewrites/"],
  ["highlights/"],
  ["styling/"],
  ["page/"],
  ["base/"],
];
const within = (folder, floors) => floors.map((floor) => floor.map((name) => folder + name));
const INNER_FLOORS = [
  within("rewrites/", [["translations/"], ["editions/", "fresh.ts", "slides/"], ["layout/"]]),
  within("highlights/tables/", [["formatter.ts"], ["applying/"], ["rules/"], ["reading/"]]),
  within("styling/", [
    ["inline.ts"],
    ["appearance/"],
    ["block/"],
    ["nesting/"],
    ["paint/"],
    ["sheets/"],
    ["tags/"],
    ["color/"],
  ]),
];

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
    ...[FLOORS, ...INNER_FLOORS].flatMap(onlyDownward),
    forbid("no-circle", {}, { circular: true }),
    forbid("has-a-floor", {}, { path: "^src/", pathNot: anyOf(FLOORS.flat()) }),
    forbid("resolves", {}, { couldNotResolve: true, path: "^\\." }),
    // The browser gets this code as a bundle, and apca-w3 may not be in one.
    forbid(
      "client-stands-alone",
      { path: anyOf(["playground/client/"]) },
      { pathNot: anyOf(["playground/client/", "playground/protocol.ts", "outputs/browser/in-page/"]) },
    ),
    forbid("paint-is-pure", { path: anyOf(["styling/paint/"]) }, { dependencyTypes: ["core"] }),
  ],
  // Imports of types count too.
  options: { tsPreCompilationDeps: true, doNotFollow: "node_modules" },
};
