import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Returns the absolute path of a file in the repository.
 * @param {string[]} parts
 */
export const fromRoot = (...parts) => join(root, ...parts);
