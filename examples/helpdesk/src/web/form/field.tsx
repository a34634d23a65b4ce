import { type ReactElement, useId } from "react";

interface ControlProps {
  readonly id: string;
  readonly "aria-invalid": boolean;
  readonly "aria-describedby": string | undefined;
}

interface Props {
  readonly label: string;
  readonly error: string | undefined;
  readonly isWide?: boolean;
  readonly children: (control: ControlProps) => ReactElement;
}

/** A control with its label and its error. */
export function Field({ label, error, isWide = false, children }: Props): ReactElement {
  const id = useId();
  return (
    <div className={isWide ? "field wide" : "field"}>
      <label htmlFor={id}>{label}</label>
      {children({ id, "aria-invalid": !!error, "aria-describedby": error && `${id}-error` })}
      {error && (
        <p id={`${id}-error`} className="error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
