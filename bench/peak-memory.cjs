// Preloaded into every measured process, to report its peak memory in kB on descriptor 3.
const fs = require("node:fs");

process.on("exit", () => {
  // On Linux, maxRSS starts from the parent's size, so the process's own high-water mark is read instead.
  const own =
    process.platform === "linux" && /VmHWM:\s*(\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1];
  fs.writeSync(3, String(own || process.resourceUsage().maxRSS));
});
