#!/usr/bin/env node
import module from "node:module";

// Node 22 and later can keep compiled code between runs. It must be on before the CLI is loaded.
module.enableCompileCache?.();
const { main } = await import("../dist/cli/main.js");
process.exitCode = await main(process.argv.slice(2));
