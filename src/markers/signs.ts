const SIGN_REFERENCE = /&(?:num|period|#0*(?:35|46)|#[xX]0*2[3eE])/y;
/** What can stand before a class's dot, however the `{`, `<` or white space is written. */
const BEFORE_CLASS = /[\s{<>;]/;

/** Finds the `#` and `.` that could start a tag, so that text without one is never sliced or decoded. */
export class TagSigns {
  private nextHash = -1;
  private nextDot = -1;
  private nextReference = -1;
  private next = -1;

  constructor(private readonly source: string) {}

  /** Ranges must be asked for in order. Three `indexOf` searches are many times quicker than one pattern. */
  areWithin(start: number, end: number): boolean {
    if (this.next < start) {
      if (this.nextHash < start) this.nextHash = this.find("#", start, isHashSign);
      if (this.nextDot < start) this.nextDot = this.find(".", start, isClassSign);
      if (this.nextReference < start) this.nextReference = this.find("&", start, isSignReference);
      this.next = Math.min(this.nextHash, this.nextDot, this.nextReference);
    }
    return this.next < end;
  }

  private find(character: string, start: number, isSign: (source: string, index: number) => boolean): number {
    const { source } = this;
    let index = source.indexOf(character, start);
    while (index >= 0 && !isSign(source, index)) index = source.indexOf(character, index + 1);
    return index < 0 ? source.length : index;
  }
}

function isHashSign(source: string, index: number): boolean {
  return source[index - 1] !== "&";
}

function isClassSign(source: string, index: number): boolean {
  const before = source.charAt(index - 1);
  return (before < "0" || before > "9") && BEFORE_CLASS.test(before);
}

function isSignReference(source: string, index: number): boolean {
  SIGN_REFERENCE.lastIndex = index;
  return SIGN_REFERENCE.test(source);
}
