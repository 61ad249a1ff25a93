import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { withoutPdfDates } from "../base/files/pdf-dates.js";
import { statOf } from "../base/files/read.js";
import { MAX_FILE_BYTES } from "../base/limits.js";
import { addressOfPicture } from "../highlights/changes/version.js";
import { isXmlPage } from "../page/draft.js";
import { relativePathOf } from "../page/links.js";
import { scan } from "../page/scan.js";

const PICTURE = /^(?:img|embed|object|video|audio)$/;

/** What git holds in place of a large file: https://github.com/git-lfs/git-lfs/blob/main/docs/spec.md */
const LFS_POINTER = /^version https:\/\/git-lfs\S+\noid sha256:(\w+)\n/;

/** The digests of a page's pictures, by address. An address counts from the first of `folders` that has the file. */
export function picturesIn(html: string, folders: readonly string[]): Record<string, string> {
  const addresses = new Set<string>();
  scan(
    { text: html, isXml: isXmlPage(html, undefined) },
    {
      open(element) {
        if (!PICTURE.test(element.kind.name)) return;
        const address = addressOfPicture(element);
        if (address !== undefined) addresses.add(address);
      },
    },
  );
  return pictureDigests(addresses, folders);
}

/** Leaves out the pictures that cannot be read, such as those on the web. */
export function pictureDigests(
  addresses: Iterable<string>,
  folders: readonly string[],
): Record<string, string> {
  return Object.fromEntries(
    [...addresses].flatMap((address) => {
      const bytes = bytesAt(address, folders);
      return bytes ? [[address, digestOf(bytes)]] : [];
    }),
  );
}

function bytesAt(address: string, folders: readonly string[]): Buffer | undefined {
  const [head] = /^data:[^,]*,/i.exec(address) ?? [];
  if (head !== undefined) {
    const content = Buffer.from(address.slice(head.length))
      .toString("latin1")
      .replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    return Buffer.from(content, /;base64,$/i.test(head) ? "base64" : "latin1");
  }
  const relative = relativePathOf(address);
  const files = relative === undefined ? [] : folders.map((folder) => path.join(folder, relative));
  // R names its figures by absolute paths when it writes to another folder.
  if (path.isAbsolute(address) && !address.startsWith("//")) files.push(address);
  const file = files.find((each) => statOf(each)?.isFile());
  try {
    return file !== undefined && fs.statSync(file).size <= MAX_FILE_BYTES ? fs.readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

function digestOf(bytes: Buffer): string {
  const head = bytes.toString("latin1", 0, 200);
  // R writes the date into each PDF figure.
  const content = head.startsWith("%PDF") ? withoutPdfDates(bytes) : bytes;
  return LFS_POINTER.exec(head)?.[1] ?? createHash("sha256").update(content).digest("hex");
}
