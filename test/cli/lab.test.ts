import { chmodSync, existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";

/** A machine whose only programs are stand-ins for these, which print how they were called. */
function machineWith(...programs) {
  const script = `#!/bin/sh\necho "\${0##*/} in \${PWD##*/}: $*"\n`;
  const home = temporaryFolder({
    "notebooks/notes.txt": "",
    ...Object.fromEntries(programs.map((name) => [`bin/${name}`, script])),
  });
  for (const name of programs) chmodSync(join(home, "bin", name), 0o755);
  const env = {
    PATH: join(home, "bin"),
    HOME: home,
    USERPROFILE: home,
    JUPYTER_DATA_DIR: join(home, "jupyter"),
  };
  return { cwd: home, env, kernelFile: join(home, "jupyter/kernels/ordered-sensing/kernel.json") };
}

test("kernel registers this Node and this package, with no Python on the PATH", async () => {
  const machine = machineWith();
  const { status, stdout } = await runCli(["kernel"], machine);
  expect(status).toBe(0);
  expect(stdout).toContain(machine.kernelFile);
  const { argv, language } = JSON.parse(readFileSync(machine.kernelFile, "utf8"));
  expect(language).toBe("typescript");
  expect(argv).toEqual([process.execPath, expect.toSatisfy(existsSync), "{connection_file}"]);
});

test.skipIf(process.platform === "win32").each([
  [["jupyter-notebook", "jupyter-lab"], "jupyter-lab"],
  [["jupyter-notebook"], "jupyter-notebook"],
])("among %j lab opens %s on the notebooks, with the user's options", async (programs, chosen) => {
  const machine = machineWith(...programs);
  const { status, stdout } = await runCli(["lab", "--no-browser", "--port", "8890"], machine);
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: `${chosen} in notebooks: --no-browser --port 8890\n`,
  });
  expect(existsSync(machine.kernelFile)).toBe(true);
});

test.skipIf(process.platform === "win32").each([
  [["--ServerApp.token", ""], true],
  [["--notebook-dir=/"], false],
  [["--no-browser", ".."], false],
])(
  "with %j, whether lab chooses Jupyter's root is %s, and its settings end with it",
  async (args, chooses) => {
    const machine = machineWith("jupyter-lab");
    const script =
      '#!/bin/sh\necho "$JUPYTER_CONFIG_PATH"; /bin/cat "$JUPYTER_CONFIG_PATH/jupyter_server_config.py"';
    writeFileSync(join(machine.cwd, "bin", "jupyter-lab"), script);
    const { stdout } = await runCli(["lab", ...args], machine);
    expect(stdout).toContain("clean_html");
    expect(stdout.includes(`root_dir = "${realpathSync(machine.cwd)}"`)).toBe(chooses);
    expect(existsSync(stdout.split("\n")[0])).toBe(false);
  },
);

test("without Jupyter, lab says how to get it", async () => {
  const { status, stderr } = await runCli(["lab"], machineWith());
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: neither JupyterLab nor .*install jupyterlab.*\n$/);
});
