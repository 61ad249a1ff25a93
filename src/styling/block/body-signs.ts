/** What a reader looks for in a page's body. If no reader's signs are there, the scan may skip the body. */
export interface BodySigns {
  /** Attributes that count whatever their value. The end of a name will do. */
  names?: readonly string[];
  /** Attribute values that count whatever the name. */
  values?: readonly string[];
  /** Patterns for what follows the `=` of an attribute. */
  afterEquals?: readonly string[];
  /** Attributes that may have no value. */
  bareNames?: readonly string[];
}

/** Patterns that find any of the signs. All but the bare names hang on `=`, since few ways to start make a pattern quick. */
export function patternsFor(...signs: BodySigns[]): RegExp[] {
  const anyOf = (kind: keyof BodySigns): string =>
    `(?:${signs.flatMap((sign) => sign[kind] ?? []).join("|")})`;
  return [
    String.raw`=(?:(?<=${anyOf("names")}\s*=)|${anyOf("afterEquals")}|\s*["']?${anyOf("values")})`,
    anyOf("bareNames"),
  ].map((source) => new RegExp(source, "gi"));
}
