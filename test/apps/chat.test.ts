import { expect, test } from "vitest";
import { enterChat, startLobby } from "./callers.js";

async function twoInChat() {
  const call = await startLobby();
  const [first, second] = [await call({ user: "user-a" }), await call({ user: "user-b" })];
  await Promise.all([first.waitFor("2 online"), second.waitFor("2 online")]);
  await enterChat(first, second);
  await first.waitFor("#lobby · 2 here");
  return { call, first, second };
}

test("a message shows at once, leaves a half-typed line alone, and is there for a latecomer", async () => {
  const { call, first, second } = await twoInChat();
  second.type("half typ");
  await second.waitFor("> half typ");
  first.type("hello 日本\n/me waves\n");
  await second.waitFor(/user-a: hello 日本\n.*\* user-a waves\n.*\n > half typ/);
  expect(second.cursor()).toEqual([22, 11]);
  const third = await call({ user: "user-c", rows: 12, cols: 40 });
  await enterChat(third);
  expect(third.text()).toContain("user-a: hello");
});

test("rooms are apart, and say who comes and goes", async () => {
  const { first, second } = await twoInChat();
  first.press("Tab");
  await second.waitFor("user-a left.");
  first.type("only in tech\n/join #Lobby\n");
  await second.waitFor(/user-a left.\n.*user-a came in./);
  first.type("/nick other\n");
  await second.waitFor("user-a is now ~other.");
  expect(second.text()).not.toContain("only in tech");
});

test("what one caller sends is plain text to another", async () => {
  const { first, second } = await twoInChat();
  first.paste(`\x1b[2J\x07\u202eab\u009b1mc${"\u0301".repeat(500)}`);
  first.press("Enter");
  await second.waitFor("user-a: [2Jab1mc");
  expect(second.text()).toContain("#lobby");
  expect(second.text().match(/\u0301/g).length).toBeLessThanOrEqual(4);
});

test("a flood is held back, and the line that was refused is kept", async () => {
  const { first, second } = await twoInChat();
  first.type("\x15spam\n".repeat(100));
  await first.waitFor(/Slow down.*\n.*\n > spam/);
  await second.waitFor("user-a: spam");
  expect((await second.bus.history("lobby.room.lobby")).length).toBeLessThan(30);
});

test("private messages show in the room, unless their sender is ignored", async () => {
  const { first, second } = await twoInChat();
  first.type("/msg USER-B psst\n");
  await second.waitFor("[private from user-a] psst");
  second.type("/ignore user-a\n");
  await second.waitFor("You no longer hear user-a");
  first.type("/msg user-b unheard\nunheard too\n");
  await first.waitFor("unheard too");
  second.type("done\n");
  await second.waitFor("user-b: done");
  expect(second.text()).not.toContain("unheard");
});
