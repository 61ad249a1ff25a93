import { createHash } from "node:crypto";
import type { Warn } from "../../page/draft.js";
import { attributeOf, type PageElement } from "../../page/element.js";

/** The first of these in a policy governs `<style>`: https://www.w3.org/TR/CSP3/#directive-fallback-list */
const DIRECTIVES = ["style-src-elem", "style-src", "default-src"];
const NONCE = /^'nonce-([\w+/=-]+)'$/i;
const HASH = /^'(sha(?:256|384|512))-([\w+/=-]+)'$/i;
/** The attributes that `StylePolicy` looks for. */
export const POLICY_ATTRIBUTES = ["nonce", "http-equiv"];

interface Directive {
  name: string;
  sources: string[];
  /** Where its `<meta>` stands. */
  offset: number;
}

/** What a page's Content-Security-Policy means for the block. https://www.w3.org/TR/CSP3/#directive-style-src */
export class StylePolicy {
  private readonly directives: Directive[] = [];
  /** A policy may come in a header too, and then only the page's own elements show its nonce. */
  private readonly used: { onStyle?: string; onScript?: string } = {};

  open(element: PageElement): void {
    const { name } = element.kind;
    if (name === "style" || name === "link" || name === "script") {
      this.used[name === "script" ? "onScript" : "onStyle"] ??= attributeOf(element, "nonce") || undefined;
    }
    const pragma = name === "meta" ? attributeOf(element, "http-equiv")?.toLowerCase() : undefined;
    if (pragma === "content-security-policy") this.read(attributeOf(element, "content") ?? "", element.start);
  }

  get nonce(): string | undefined {
    const lists = this.directives.map(({ sources }) => noncesIn(sources)).filter(({ length }) => length > 0);
    const named = lists.flat();
    const inAll = named.find((nonce) => lists.every((list) => list.includes(nonce)));
    return inAll ?? named[0] ?? this.used.onStyle ?? this.used.onScript;
  }

  /** Warns if a browser would refuse a block with this content. */
  check(content: string, warn: Warn): void {
    const hashOf = (algorithm: string): string => createHash(algorithm).update(content).digest("base64");
    const isOurs = (source: string): boolean => {
      const [, algorithm, hash = ""] = HASH.exec(source) ?? [];
      const matches =
        algorithm !== undefined && Buffer.from(hash, "base64").toString("base64") === hashOf(algorithm);
      return matches || (this.nonce !== undefined && NONCE.exec(source)?.[1] === this.nonce);
    };
    for (const { name, sources, offset } of this.directives) {
      // A nonce or a hash turns 'unsafe-inline' off: https://www.w3.org/TR/CSP3/#allow-all-inline
      const named = sources.filter((source) => NONCE.test(source) || HASH.test(source));
      const isAllowed =
        named.length > 0 ? named.some(isOurs) : sources.some((source) => /^'unsafe-inline'$/i.test(source));
      if (isAllowed) continue;
      const problem = "this Content-Security-Policy blocks the styles, so no colour will show";
      warn("blocked-styles", offset, () => `${problem}; add 'sha256-${hashOf("sha256")}' to its ${name}`);
    }
  }

  private read(policies: string, offset: number): void {
    for (const policy of policies.split(",")) {
      const directives = policy.split(";").map((directive) => directive.trim().split(/\s+/));
      const found = DIRECTIVES.map((wanted) => directives.find(([first]) => first?.toLowerCase() === wanted));
      const [name, ...sources] = found.find(Boolean) ?? [];
      if (name !== undefined) this.directives.push({ name, sources, offset });
    }
  }
}

function noncesIn(sources: readonly string[]): string[] {
  return sources.flatMap((source) => NONCE.exec(source)?.[1] ?? []);
}
