import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";
import { project, tools } from "./project.js";

/* Firefox and WebKit need no driver: they open one page on loopback, which measures the others and posts the result. */

// Firefox sends all else to a closed port here, so that it stays on this machine.
const FIREFOX_PREFERENCES = Object.entries({
  "network.proxy.type": 1,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.http_port": 9,
  "network.proxy.ssl": "127.0.0.1",
  "network.proxy.ssl_port": 9,
  "network.proxy.failover_direct": false,
  "network.proxy.allow_bypass": false,
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
}).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);

const COMMANDS = {
  firefox: (url, folder) => [tools.firefox, "--headless", "--no-remote", "--profile", folder, url],
  webkit: (url) => ["xvfb-run", "--auto-servernum", tools.webkit, url],
};

/** Runs in the engine. */
async function measureAll(pages, source) {
  const results = [];
  for (const [index, { words }] of pages.entries()) {
    const frame = Object.assign(document.createElement("iframe"), {
      src: `/${index}`,
      width: 900,
      height: 700,
    });
    await new Promise((resolve) => document.body.append(Object.assign(frame, { onload: resolve })));
    const measure = frame.contentWindow.eval(`(${source})`);
    results.push(Object.fromEntries(words.map((word) => [word, measure(word)])));
    frame.remove();
  }
  return results;
}

/** For each `{ html, words }`, what `measure` gives for each word in that engine. */
export async function measureIn(engine, pages, measure) {
  const jobs = JSON.stringify(pages.map(({ words }) => ({ words })));
  const script = `(${measureAll})(${jobs}, ${JSON.stringify(String(measure))}).catch(String)
    .then((result) => fetch("/", { method: "POST", body: JSON.stringify(result) }))`;
  const server = http.createServer(async (request, response) => {
    if (request.method === "POST") server.emit("measured", JSON.parse(await text(request)));
    response.setHeader("content-type", "text/html; charset=utf-8");
    response.end(
      request.url === "/" ? `<body><script>${script}</script>` : pages[request.url.slice(1)]?.html,
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const { folder } = project({ "user.js": FIREFOX_PREFERENCES.join("") });
  const [program, ...args] = COMMANDS[engine](`http://127.0.0.1:${server.address().port}/`, folder);
  const child = spawn(program, args, {
    detached: true,
    stdio: "ignore",
    env: { ...process.env, HOME: folder },
  });
  const ended = once(child, "exit");
  try {
    const [result] = await Promise.race([once(server, "measured"), ended]);
    if (!Array.isArray(result)) throw new Error(`${engine} gave no result: ${result}`);
    return result;
  } finally {
    if (child.exitCode === null) process.kill(-child.pid);
    await ended;
    server.closeAllConnections();
    server.close();
  }
}
