/** The compiled kernel in base 64, which scripts/kernel.js writes. As a module it needs no file system and no loader. */
declare const kernel: string;
export default kernel;
