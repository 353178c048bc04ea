// The screen is named in the address, so that Back and reload work.

const SCREENS = ["questions", "form", "text", "answer", "compare"] as const;

export type Screen = (typeof SCREENS)[number];

export function currentScreen(): Screen | undefined {
  return SCREENS.find((screen) => `#${screen}` === location.hash);
}

export function goTo(screen: Screen): void {
  location.hash = screen;
}
