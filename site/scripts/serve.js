// Serves dist/site on the port in PORT, or else on 8080 or any that is free.
import { fromRoot } from "./paths.js";
import { serveFolder } from "./static-server.js";

/** @param {number} port */
const serveOn = (port) => serveFolder(fromRoot("dist/site"), { port });

const { url } = await (process.env.PORT
  ? serveOn(Number(process.env.PORT))
  : serveOn(8080).catch(() => serveOn(0)));
console.log(`clockfit is at ${url} (Ctrl-C stops it)`);
