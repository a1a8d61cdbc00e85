import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ROOT } from "../scripts/dependencies.mjs";

const { encode, decodeMultiStream } = createRequire(join(ROOT, "node_modules", "neovim", "package.json"))(
  "@msgpack/msgpack",
);

/** Talks to a real host as the Lua shim does, so that a measurement leaves out the editor. */
export class HostClient {
  #waiting = new Map();
  #lastId = 0;

  constructor(env, folder) {
    this.folder = folder;
    this.child = spawn(process.execPath, [join(ROOT, "rplugin", "node", "rust-docs.js")], {
      env,
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.#read();
  }

  async #read() {
    for await (const [type, id, params] of decodeMultiStream(this.child.stdout)) {
      if (type === 0) this.child.stdin.write(encode([1, id, null, [1, { functions: [], types: {} }]]));
      const message = type === 2 ? JSON.parse(Buffer.from(params[1][0])) : {};
      this.#waiting.get(message.id)?.(message);
    }
  }

  async request(method, params) {
    const id = ++this.#lastId;
    this.child.stdin.write(encode([2, "request", [id, method, { folder: this.folder, ...params }]]));
    const { result, error } = await new Promise((resolve) => this.#waiting.set(id, resolve));
    this.#waiting.delete(id);
    if (error) throw new Error(error);
    return result;
  }

  stop() {
    this.child.kill();
  }
}
