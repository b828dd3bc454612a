// The reader and its packages use Node's Buffer. The library's build gives them this one, which a browser has too.
import portable from "buffer/index.js";

export const Buffer = globalThis.Buffer ?? portable.Buffer;
