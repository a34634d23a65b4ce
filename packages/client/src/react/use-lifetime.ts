import * as React from "react";

// React ends a component's effects when it unmounts, and also when an `<Activity>` hides it. What holds a user's edits
// must end only at the first. Insertion effects tell the two apart, since hiding leaves them alone.
//
// A React that has no `Activity` skips their cleanup when a suspended tree unmounts. There, a plain effect is right.
const CAN_HIDE: boolean = "Activity" in React;

/**
 * Calls `mount` when the component is first shown, and what that gives when the component has gone for good, or has
 * another `mount`. Before React 19.2, StrictMode ends the first mount and repeats it at once.
 */
export function useLifetime(mount: () => () => void): void {
  const unmount = React.useRef<() => void>(undefined);
  React.useEffect(() => {
    if (!CAN_HIDE) return mount();
    unmount.current ??= mount();
    return undefined;
  }, [mount]);
  React.useInsertionEffect(
    () => () => {
      // Not at once, because it may tell other components, which React forbids here.
      if (unmount.current) queueMicrotask(unmount.current);
      unmount.current = undefined;
    },
    [mount],
  );
}
