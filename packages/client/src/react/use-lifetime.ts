import * as React from "react";

// React ends a component's effects when it unmounts, and also when an `<Activity>` hides it. What holds a user's edits
// must end only at the first. Insertion effects tell the two apart, since hiding leaves them alone.
//
// A React that has no `Activity` skips their cleanup when a suspended tree unmounts. There, a plain effect is right.
const CAN_HIDE: boolean = "Activity" in React;

interface Lifetime {
  readonly mount: () => () => void;
  isInTree: boolean;
  isShown: boolean;
  unmount?: (() => void) | undefined;
}

/** A component that is shown ends with its plain effects, whose cleanups may still want to save. */
function endIfGone(lifetime: Lifetime): void {
  if (lifetime.isShown || (lifetime.isInTree && CAN_HIDE)) return;
  lifetime.unmount?.();
  lifetime.unmount = undefined;
}

/**
 * Calls `mount` when the component is first shown, and what that gives when the component has gone for good, or has
 * another `mount`. Before React 19.2, StrictMode ends the first mount and repeats it at once.
 */
export function useLifetime(mount: () => () => void): void {
  const lifetime = React.useMemo<Lifetime>(() => ({ mount, isInTree: false, isShown: false }), [mount]);
  React.useInsertionEffect(() => {
    lifetime.isInTree = true;
    return () => {
      lifetime.isInTree = false;
      endIfGone(lifetime);
    };
  }, [lifetime]);
  React.useEffect(() => {
    lifetime.isShown = true;
    lifetime.unmount ??= lifetime.mount();
    return () => {
      lifetime.isShown = false;
      endIfGone(lifetime);
    };
  }, [lifetime]);
}
