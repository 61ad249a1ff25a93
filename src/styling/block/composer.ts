import type { Warning } from "../../base/diagnostics.js";
import { memoize } from "../../base/lazy.js";
import { installedVersions } from "../../base/package.js";
import { checkSheets } from "../paint/check-colors.js";
import type { PaintSettings } from "../paint/paint-settings.js";
import { digest, readCache, writeCache } from "../sheets/cache.js";
import type { Cascade } from "../sheets/cascade.js";
import { type BlockNeeds, composeBlock } from "./compose.js";

const REMEMBERED_BLOCKS = 20;

/** What the cache keeps of the latest run with the same styles: its warnings and its first block. */
interface Stored {
  warnings: Warning[];
  /** That block's `BlockNeeds`, as JSON. */
  needs: string;
  css: string;
}

/** Makes each distinct block once, since the pages of a site mostly need the same. */
export class Composer {
  /** About the `--tags` styles. */
  readonly warnings: Warning[];
  private readonly byCascade = new WeakMap<Cascade, (needs: string) => string>();
  private readonly stored: Stored | undefined;
  /** Only a run's first block is stored. */
  private storesNext: boolean;

  /** With the cache, a repeated run on one page computes no colours, and loads no colour library. */
  constructor(
    private readonly given: Cascade,
    private readonly settings: PaintSettings,
    usesCache: boolean,
  ) {
    this.storesNext = usesCache;
    if (usesCache && given.user.length > 0) this.stored = readCache<Stored>(this.keyOf(given))?.value;
    this.warnings = this.stored?.warnings ?? checkSheets(given.user, given, settings.colors);
  }

  compose(cascade: Cascade, needs: BlockNeeds): string {
    const compose =
      this.byCascade.get(cascade) ?? memoize((text) => this.make(cascade, text), REMEMBERED_BLOCKS);
    this.byCascade.set(cascade, compose);
    return compose(JSON.stringify(needs));
  }

  private make(cascade: Cascade, needs: string): string {
    const { given, storesNext, warnings } = this;
    this.storesNext = false;
    const hasOnlyGiven = cascade.page.length === 0 && cascade.user.length === given.user.length;
    // A run without styles of its own keeps those of the earlier run, and is repeated just as often.
    const hasOnlyKept = cascade.page.length === 0 && given.user.length === 0;
    const key =
      storesNext && cascade.user.length > 0 && (hasOnlyGiven || hasOnlyKept)
        ? this.keyOf(cascade)
        : undefined;
    const stored = hasOnlyGiven ? this.stored : key === undefined ? undefined : readCache<Stored>(key)?.value;
    if (stored?.needs === needs) return stored.css;
    const css = composeBlock(cascade, JSON.parse(needs) as BlockNeeds, this.settings);
    if (key !== undefined) writeCache(key, { inputs: {}, value: { warnings, needs, css } });
    return css;
  }

  /** The warnings are about the given styles, so it matters whether the styles are those. */
  private keyOf({ user }: Cascade): string {
    return digest(JSON.stringify([installedVersions(), this.settings, this.given.user.length, user]));
  }
}
