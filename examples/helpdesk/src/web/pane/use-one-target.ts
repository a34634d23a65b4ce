import { type MouseEvent, useRef } from "react";

/**
 * A handler for `onClickCapture`. The first click of a double click may remove a row, so that the second lands on the
 * row that has moved up. This drops a second click that has another target than the first.
 */
export function useOneTarget(): (event: MouseEvent) => void {
  const first = useRef<Element>(null);
  return (event) => {
    const target = (event.target as Element).closest("button, a, li");
    if (event.detail <= 1) first.current = target;
    else if (target !== first.current) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
}
