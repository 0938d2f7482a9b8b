import documentIcon from '@fluentui/svg-icons/icons/document_20_regular.svg?raw';
import brokenIcon from '@fluentui/svg-icons/icons/image_off_20_regular.svg?raw';
import { type ReactNode, useCallback, useState } from 'react';
import { Icon } from '../../base/controls/icon';
import { useLoad } from '../../base/ipc/use-load';
import { loadThumbnail } from './load-thumbnail';
import { PictureImage } from './picture-image';
import type { ValueRef } from './read-bytes';

interface ThumbnailProps {
  value: ValueRef;
  /** Stands for a value that is no picture, in place of an icon. */
  fallback?: ReactNode;
}

function LoadingThumbnail({ value: given, fallback }: ThumbnailProps): ReactNode {
  // An edit anywhere makes new references to the same value, which must not load it again.
  const [value] = useState(given);
  const { value: picture, error } = useLoad(useCallback((signal) => loadThumbnail(value, signal), [value]));
  return (
    <span className="thumbnail" title={error} aria-busy={picture === undefined && error === undefined}>
      {picture && <PictureImage className="picture" file={picture.file} alt="" />}
      {picture === null && (fallback ?? <Icon source={documentIcon} />)}
      {error !== undefined && <Icon source={brokenIcon} />}
    </span>
  );
}

/** Fills its parent with a small picture. */
export function Thumbnail(props: ThumbnailProps): ReactNode {
  return <LoadingThumbnail key={props.value.identity} {...props} />;
}
