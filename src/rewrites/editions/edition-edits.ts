import { type Edit, replacement } from "../../page/edits.js";
import type { Gone } from "../../page/gone.js";
import { setAttributes } from "../../page/start-tag.js";
import type { TreeElement } from "../../page/tree.js";

type Values = Record<string, string | undefined>;

/** Gathers an edition's changes to the elements that stay. Of two changes to one attribute, the later counts. */
export class EditionEdits {
  readonly edits: Edit[] = [];
  /** The markup that takes the place of some gone elements. */
  readonly standIns = new Map<TreeElement, string>();
  private readonly attributes = new Map<TreeElement, Values>();

  set(element: TreeElement, values: Values): void {
    this.attributes.set(element, { ...this.attributes.get(element), ...values });
  }

  toEdits(source: string, gone: Gone): Edit[] {
    return [
      ...gone.outermost().map((element) => replacement(element.scanned, this.standIns.get(element) ?? "")),
      ...[...this.attributes].flatMap(([element, values]) =>
        gone.has(element) ? [] : setAttributes(source, element.scanned, values),
      ),
      ...this.edits,
    ];
  }
}
