/** Starts the library's compiled code. The build puts it in a JavaScript module, so that no file is read. */

/** A WebAssembly module that works in the memory that it is given. */
export interface CompiledCode {
  readonly base64: string;
}

const PAGE = 2 ** 16;

const modules = new WeakMap<CompiledCode, WebAssembly.Module>();

function moduleOf(code: CompiledCode): WebAssembly.Module {
  const bytes = (): Uint8Array<ArrayBuffer> =>
    Uint8Array.from(atob(code.base64), (byte) => byte.charCodeAt(0));
  const module = modules.get(code) ?? new WebAssembly.Module(bytes());
  modules.set(code, module);
  return module;
}

/** The code's exports, and the new memory of so many bytes that they work in. */
export function startCode(code: CompiledCode, bytes: number): { exports: unknown; buffer: ArrayBuffer } {
  const memory = new WebAssembly.Memory({ initial: bytes / PAGE });
  const { exports } = new WebAssembly.Instance(moduleOf(code), { env: { memory } });
  return { exports, buffer: memory.buffer };
}
