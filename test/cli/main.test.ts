import { expect, test } from "vitest";
import { callCli } from "../support/call-cli.js";
import { runCli } from "../support/cli.js";

test("the program and every command have help with an example", async () => {
  const { stdout } = await runCli(["--help"]);
  expect(stdout).toMatch(/Examples:\n {2}npx ordered-sensing /);
  const listed = stdout.split("Commands:")[1]?.split("Examples:")[0] ?? "";
  const commands = listed.match(/(?<=^ {2})(?!help)[a-z]+/gm);
  expect(commands).toEqual(expect.arrayContaining(["run", "kernel"]));
  for (const command of commands) {
    const help = await callCli([command, "--help"]);
    expect(help.status).toBe(0);
    expect(help.stdout).toMatch(new RegExp(`Example[^]*ordered-sensing ${command}`));
  }
});

test("a Node that cannot require an ES module is told which ones can", async () => {
  const env = { NODE_OPTIONS: "--no-experimental-require-module" };
  expect(await runCli(["--help"], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: Node must be 22\.12 or later, or 20\.19 .*\n$/),
  });
});

test("a usage error is one line and status 2", async () => {
  const { status, stdout, stderr } = await runCli(["--verison"]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toBe("error: unknown option '--verison' (Did you mean --version?)\n");
});
