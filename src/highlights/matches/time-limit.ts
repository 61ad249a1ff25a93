import vm from "node:vm";
import { lazy } from "../../base/lazy.js";

const context = lazy(() => vm.createContext({ work: undefined }));
const call = lazy(() => new vm.Script("work()"));

/** Returns whether the work ended in time. Only `vm` can stop a regular expression that is under way. */
export function endsWithin(seconds: number, work: () => void): boolean {
  Object.assign(context(), { work });
  try {
    call().runInContext(context(), { timeout: seconds * 1000 });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    Object.assign(context(), { work: undefined });
  }
}
