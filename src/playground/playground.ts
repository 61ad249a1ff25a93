import fs from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import path from "node:path";
import { listOf, type OptionLayers, resolveOptions } from "../base/options/options.js";
import { packagePath } from "../base/package.js";
import { type TextColors, textColorsOf } from "../styling/color/contrast.js";
import { describeColor } from "./colors.js";
import { readEdits, Refusal, Secret } from "./guards.js";
import { Previews } from "./previews.js";
import type { ColorAnswer, Opening, RenderAnswer } from "./protocol.js";
import { Renderer } from "./renderer.js";
import { POLICIES, type Reply, serve } from "./server.js";
import { openingOf, openWorkspace, type Workspace } from "./workspace.js";

/** Answers the page in the browser. It reads the user's files, and never writes. */
export class Playground {
  private readonly token = new Secret();
  private readonly previews: Previews;
  /** The latest result's colours, which its front matter may set. */
  private colors: TextColors;
  /** Started by the first request, so that a start that fails leaves no process running. */
  private renderer: Renderer | undefined;
  private allowed: Promise<string[]> | undefined;

  private constructor(private readonly workspace: Workspace) {
    this.previews = new Previews(path.dirname(workspace.file));
    this.colors = textColorsOf(resolveOptions(workspace));
  }

  /** Gives the address, token included. Without a file, it shows the tour. */
  static async start(file: string | undefined, layers: OptionLayers): Promise<string> {
    const playground = new Playground(openWorkspace(file, layers));
    const origin = await serve((request) => playground.reply(request));
    return `${origin}/${playground.token.value}/`;
  }

  private async reply(request: IncomingMessage): Promise<Reply> {
    const [target = "", query] = (request.url ?? "").split("?", 2);
    const [, first = "", ...rest] = target.split("/");
    if (first === "preview" && request.method === "GET") return this.previews.reply(rest);
    if (!this.token.matches(first) || rest.length === 0) {
      throw new Refusal(403, "use the whole address that highlight-html printed");
    }
    switch (`${request.method ?? ""} /${rest.join("/")}`) {
      case "GET /":
        return clientFile("index.html", "text/html");
      case "GET /app.js":
        return clientFile("app.js", "text/javascript");
      case "GET /style.css":
        return clientFile("style.css", "text/css");
      case "GET /opening":
        return json(openingOf(this.workspace));
      case "GET /color":
        return json(describeColor(new URLSearchParams(query).get("value") ?? "", this.colors));
      case "POST /render":
        return json(await this.render(request));
      default:
        throw new Refusal(404, "there is nothing here");
    }
  }

  private async render(request: IncomingMessage): Promise<RenderAnswer> {
    const { workspace } = this;
    const edits = await readEdits(request, workspace.styleFiles.length);
    const renderer = (this.renderer ??= new Renderer());
    const allowed = await (this.allowed ??= this.findAllowed(renderer));
    const { problems, result } = await renderer.render({ workspace, edits, allowed });
    if (!result) return { problems };
    const { preview, tagged, recipe, colors } = result;
    this.colors = colors;
    return { problems, result: { previewPath: this.previews.add(preview), tagged, recipe } };
  }

  /** Typed styles may load from the page's folder and the load paths, and whatever the user's own files load. */
  private async findAllowed(renderer: Renderer): Promise<string[]> {
    const { workspace } = this;
    const { file, original } = workspace;
    // Rules and matches are left out, since a broken one would stop the run before the stylesheets load.
    const { styleInputs } = await renderer.render({
      workspace,
      edits: { ...original, rules: "", matches: "" },
    });
    return [path.dirname(file), ...listOf(resolveOptions(workspace).loadPath), ...styleInputs];
  }
}

async function clientFile(name: string, type: string): Promise<Reply> {
  const body = await fs.readFile(packagePath(`dist/playground/client/${name}`));
  return { type: `${type}; charset=utf-8`, body, policy: POLICIES.editors };
}

function json(value: Opening | RenderAnswer | ColorAnswer): Reply {
  return { type: "application/json", body: JSON.stringify(value) };
}
