#!/usr/bin/env node
// For the R package and the Quarto extension, which start it by its path.
import { start } from "./start.js";

start(() => import("../dist/hosts/renderer-step.js"));
