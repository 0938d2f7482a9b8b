import errorIcon from '@fluentui/svg-icons/icons/error_circle_16_regular.svg?raw';
import infoIcon from '@fluentui/svg-icons/icons/info_16_regular.svg?raw';
import warningIcon from '@fluentui/svg-icons/icons/warning_16_regular.svg?raw';
import type { ReactNode } from 'react';
import { Icon } from './icon';

const ICONS = { error: errorIcon, warning: warningIcon, info: infoIcon };

interface NoticeProps {
  kind?: keyof typeof ICONS;
  children: ReactNode;
  /** Buttons, to the right. */
  remedy?: ReactNode;
}

/** A bar with a message, within a page or a dialog. */
export function Notice({ kind = 'error', children, remedy }: NoticeProps): ReactNode {
  return (
    <div className={`notice ${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
      <Icon source={ICONS[kind]} />
      <div className="fill selectable">{children}</div>
      {remedy}
    </div>
  );
}
