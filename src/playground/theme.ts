import { createContext } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";

export type Theme = "light" | "dark";

export const ThemeContext = createContext<Theme>("light");

/** The system's theme, until the visitor switches it. */
export function useTheme(): [Theme, () => void] {
  const [query] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const [isDark, setDark] = useState(query.matches);
  const theme = isDark ? "dark" : "light";
  useEffect(() => query.addEventListener("change", ({ matches }) => setDark(matches)), []);
  useLayoutEffect(() => void (document.documentElement.style.colorScheme = theme), [theme]);
  return [theme, () => setDark(!isDark)];
}
