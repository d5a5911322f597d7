/** Starts the library's compiled code. The build puts it in a JavaScript module, so that no file is read. */
import { platform } from "#platform";

/** Code that works in the memory that it is given, in two forms that give the very same numbers. */
export interface CompiledCode {
  /** A WebAssembly module. */
  readonly base64: string;
  /** Its translation, which is slower. It returns the exports. */
  inJavaScript(imports: { env: { memory: { buffer: ArrayBuffer } } }): unknown;
}

interface Started {
  readonly exports: unknown;
  readonly buffer: ArrayBuffer;
}

const PAGE = 2 ** 16;

const modules = new WeakMap<CompiledCode, WebAssembly.Module>();
let wasRefused = false;

function compile({ base64 }: CompiledCode): WebAssembly.Module {
  return new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
}

function inWebAssembly(code: CompiledCode, bytes: number): Started {
  const module = modules.get(code) ?? compile(code);
  modules.set(code, module);
  const memory = new WebAssembly.Memory({ initial: bytes / PAGE });
  return { exports: new WebAssembly.Instance(module, { env: { memory } }).exports, buffer: memory.buffer };
}

/** The code's exports, and a new memory of so many bytes for them. A RangeError says that there is none to be had. */
export function startCode(code: CompiledCode, bytes: number): Started {
  try {
    if (!wasRefused && platform.hasRoomForWebAssembly()) return inWebAssembly(code, bytes);
  } catch {
    // The system may refuse the addresses, and a page's policy or a browser's setting the code.
    wasRefused = true;
  }
  const buffer = new ArrayBuffer(bytes);
  return { exports: code.inJavaScript({ env: { memory: { buffer } } }), buffer };
}
