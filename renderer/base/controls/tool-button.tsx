import type { ButtonHTMLAttributes, ReactNode } from 'react';
import { Icon } from './icon';

interface ToolButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  label: string;
  icon?: string;
  /** Shows the label beside the icon. A button without an icon always shows it. */
  showsLabel?: boolean;
}

/** The flat button of tool strips. An ordinary one is a plain `<button>`, with the class `primary` for the default. */
export function ToolButton({ label, icon, showsLabel = !icon, ...rest }: ToolButtonProps): ReactNode {
  return (
    <button type="button" className="tool-button" aria-label={label} title={label} {...rest}>
      {icon && <Icon source={icon} />}
      {showsLabel && <span>{label}</span>}
    </button>
  );
}
