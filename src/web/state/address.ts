// The address names the screen and the piece of work, as in #answer/ID. So a tab stays with its work, and Back works.

const SCREENS = ["questions", "form", "text", "answer", "compare"] as const;

export type Screen = (typeof SCREENS)[number];

export function readAddress(): { screen?: Screen; id?: string } {
  const [name, id] = location.hash.slice(1).split("/");
  return { screen: SCREENS.find((screen) => screen === name), id: id || undefined };
}

export function linkTo(screen: Screen, id = readAddress().id): string {
  return id === undefined ? `#${screen}` : `#${screen}/${id}`;
}

export function goTo(screen: Screen, id?: string): void {
  location.hash = linkTo(screen, id);
}

/** Names another piece of work, or none, without a step in the history. */
export function correctAddress(id: string | undefined, screen = readAddress().screen ?? "questions"): void {
  history.replaceState(null, "", id === undefined ? "#questions" : linkTo(screen, id));
}
