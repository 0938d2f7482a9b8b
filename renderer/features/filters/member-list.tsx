import removeIcon from '@fluentui/svg-icons/icons/dismiss_16_regular.svg?raw';
import { type ReactNode, useEffect, useRef } from 'react';
import { ToolButton } from '../../base/controls/tool-button';
import type { Draft } from './drafts';

const NOUNS = { test: 'Condition', group: 'Group', child: 'Related rows' };

interface MemberListProps<Member> {
  members: Member[];
  className?: string;
  canRemove?: boolean;
  render(member: Member, onChange: (member: Member) => void): ReactNode;
  onChange(members: Member[]): void;
  /** The buttons that add members. */
  children: ReactNode;
}

/** The conditions of a group, each with the way to remove it. The focus goes to one that is added. */
export function MemberList<Member extends Draft>(props: MemberListProps<Member>): ReactNode {
  const { members, className = '', canRemove = true, render, onChange, children } = props;
  const element = useRef<HTMLDivElement>(null);
  const count = useRef(members.length);
  useEffect(() => {
    const parts = [...(element.current?.children ?? [])];
    const target = parts.at(members.length > count.current ? -2 : -1);
    if (members.length !== count.current) target?.querySelector<HTMLElement>('select, button')?.focus();
    count.current = members.length;
  }, [members.length]);

  return (
    <div ref={element} className={`member-list stack ${className}`}>
      {members.map((member, index) => {
        const name = `${NOUNS[member.kind]} ${index + 1}`;
        return (
          <div key={member.id} className={`member line ${member.kind}`} role="group" aria-label={name}>
            {render(member, (changed) => onChange(members.map((other) => (other === member ? changed : other))))}
            {canRemove && (
              <ToolButton
                label={`Remove ${name.toLowerCase()}`}
                icon={removeIcon}
                onClick={() => onChange(members.filter((other) => other !== member))}
              />
            )}
          </div>
        );
      })}
      <div className="member-links line">{children}</div>
    </div>
  );
}
