import { Component, type ReactNode } from 'react';
import { messageOf } from '../../../shared/errors';
import { Notice } from './notice';

/** Keeps a fault to one part of the window. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: string }> {
  override state: { error?: string } = {};

  static getDerivedStateFromError(error: unknown): { error: string } {
    return { error: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    const retry = (
      <button type="button" onClick={() => this.setState({ error: undefined })}>
        Try again
      </button>
    );
    return <Notice remedy={retry}>This part of the window failed: {this.state.error}</Notice>;
  }
}
