// The one protocol of every iterative method: it asks for a batch of evaluations, and is told their results in the same
// order. So a method knows nothing of workers, budgets or interruptions. For example:
//
//   function* betterOf(a: number, b: number): AskTell<number, number, number> {
//     const [atA, atB] = yield [a, b];
//     return atA <= atB ? a : b;
//   }
//   const least = await drive(betterOf(1, 2), async (points) => points.map(Math.sin));

export type AskTell<Query, Reply, Result> = Generator<Query[], Result, Reply[]>;

/** Runs a method to its end. Where `tell` gives undefined, the method is broken off and the result is undefined too. */
export async function drive<Query, Reply, Result, Told extends Reply[] | undefined>(
  method: AskTell<Query, Reply, Result>,
  tell: (queries: Query[]) => Promise<Told>,
): Promise<Result | Extract<Told, undefined>> {
  let state = method.next();
  while (!state.done) {
    const replies = await tell(state.value);
    if (replies === undefined) return undefined as Extract<Told, undefined>;
    state = method.next(replies);
  }
  return state.value;
}

/** As `drive`, within another method: `tell` may itself ask, for the same points or for others. */
export function* relay<Query, Reply, Result, Outer, OuterReply, Told extends Reply[] | undefined>(
  method: AskTell<Query, Reply, Result>,
  tell: (queries: Query[]) => AskTell<Outer, OuterReply, Told>,
): AskTell<Outer, OuterReply, Result | Extract<Told, undefined>> {
  let state = method.next();
  while (!state.done) {
    const replies = yield* tell(state.value);
    if (replies === undefined) return undefined as Extract<Told, undefined>;
    state = method.next(replies);
  }
  return state.value;
}

/** Runs methods in lockstep, so that their points are evaluated in parallel, and yet in a repeatable order. */
export function* together<Query, Reply, Result>(
  methods: AskTell<Query, Reply, Result>[],
): AskTell<Query, Reply, Result[]> {
  const states = methods.map((method) => method.next());
  while (states.some((state) => !state.done)) {
    const replies = yield states.flatMap((state) => (state.done ? [] : state.value));
    let taken = 0;
    for (const [index, state] of states.entries()) {
      if (state.done) continue;
      states[index] = methods[index].next(replies.slice(taken, taken + state.value.length));
      taken += state.value.length;
    }
  }
  return states.map((state) => state.value as Result);
}
