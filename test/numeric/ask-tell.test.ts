import { expect, test } from "vitest";
import { drive, relay, together } from "../../src/numeric/ask-tell.js";

/** Asks for the numbers from 1 to `count`, one at a time, and adds up the replies. */
function* sumTo(count) {
  let total = 0;
  for (let number = 1; number <= count; number++) total += (yield [number])[0];
  return total;
}

const squares = async (numbers) => numbers.map((number) => number ** 2);

test("drive tells a method all that it asks, and gives its result", async () => {
  expect(await drive(sumTo(4), squares)).toBe(30);
  expect(await drive(sumTo(0), squares)).toBe(0);
});

test("drive breaks a method off where there is no reply", async () => {
  const asked = [];
  const result = await drive(sumTo(9), async (numbers) => (asked.push(...numbers) < 3 ? numbers : undefined));
  expect([result, asked]).toEqual([undefined, [1, 2, 3]]);
});

test("relay may ask for other points, or break the inner method off", async () => {
  function* doubledUpTo3(numbers) {
    return numbers[0] > 3 ? undefined : yield numbers.map((number) => 2 * number);
  }
  expect(await drive(relay(sumTo(3), doubledUpTo3), squares)).toBe(4 + 16 + 36);
  expect(await drive(relay(sumTo(4), doubledUpTo3), squares)).toBeUndefined();
});

test("together joins the batches of methods that end at different times", async () => {
  const batches = [];
  const results = await drive(together([sumTo(1), sumTo(0), sumTo(3)]), (numbers) => {
    batches.push(numbers);
    return squares(numbers);
  });
  expect(results).toEqual([1, 0, 14]);
  expect(batches).toEqual([[1, 1], [2], [3]]);
});
