import { once } from "node:events";
import http from "node:http";
import readline from "node:readline";

/** Waits for the address that a started `--playground` prints, and gives ways to ask its server. */
export async function connect(child) {
  const [address] = await Promise.race([
    once(readline.createInterface(child.stdout), "line"),
    once(child, "exit").then(([status]) => Promise.reject(new Error(`ended with status ${status}`))),
  ]);
  const { origin, port, pathname: root } = new URL(address);

  /** Not `fetch`, which tidies the path and refuses to set Host. */
  async function ask(path, { body, headers = body === undefined ? {} : { origin } } = {}) {
    const method = body === undefined ? "GET" : "POST";
    const request = http.request({ host: "127.0.0.1", port, path, method, headers, agent: false }).end(body);
    const [response] = await once(request, "response");
    const text = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, headers: response.headers, text };
  }
  const json = async (name, options) => JSON.parse((await ask(root + name, options)).text);

  /** Renders the editors' first contents, with these changes. */
  async function render(changes = {}) {
    const { edits } = await json("opening");
    const { problems, result } = await json("render", { body: JSON.stringify({ ...edits, ...changes }) });
    return { problems, ...result, html: result && (await ask(result.previewPath)).text };
  }
  return { child, address, origin, port, root, ask, json, render };
}
