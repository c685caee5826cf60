import { createContext } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { useStored } from "./storage.js";

export type Theme = "light" | "dark";

export const ThemeContext = createContext<Theme>("light");

/** The system's theme, until the visitor switches it. */
export function useTheme(): [Theme, () => void] {
  const [query] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const [isSystemDark, setSystemDark] = useState(query.matches);
  const [chosen, choose] = useStored<Theme | "">("theme", "");
  const theme = chosen || (isSystemDark ? "dark" : "light");
  useEffect(() => query.addEventListener("change", ({ matches }) => setSystemDark(matches)), []);
  useLayoutEffect(() => void (document.documentElement.style.colorScheme = theme), [theme]);
  return [theme, () => choose(theme === "dark" ? "light" : "dark")];
}
