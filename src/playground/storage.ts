// What the browser keeps between visits. Where it refuses, as in some private windows, things last until a reload.
import { useEffect, useRef, useState } from "preact/hooks";
import { fromShelf, shelve } from "./shelf.js";

const PREFIX = "inexact.";

/** A small value that is there from the first paint. */
export function useStored<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState((): Value => {
    try {
      return (JSON.parse(localStorage.getItem(PREFIX + key) ?? "null") as Value | null) ?? initial;
    } catch {
      return initial;
    }
  });
  const store = (next: Value): void => {
    setValue(next);
    try {
      localStorage.setItem(PREFIX + key, JSON.stringify(next));
    } catch {
      // The value still holds for this visit.
    }
  };
  return [value, store];
}

/** A value of any size, such as a file, which arrives a moment after the first paint. */
export function useShelved<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState(initial);
  const isChanged = useRef(false);
  useEffect(() => {
    void fromShelf<Value>(key).then((kept) => kept !== undefined && !isChanged.current && setValue(kept));
  }, []);
  const store = (next: Value): void => {
    isChanged.current = true;
    setValue(next);
    void shelve(key, next);
  };
  return [value, store];
}
