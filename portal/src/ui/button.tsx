import { useMutation } from '@tanstack/react-query';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button as AriaButton, type ButtonProps } from 'react-aria-components';
import { Link } from 'react-router';
import { delegation } from '../api/acting.js';
import { send } from '../api/transport.js';
import { Failure } from './notice.js';
import { saveAnswer } from './save-file.js';

interface Look {
  readonly look?: 'primary' | 'secondary' | 'quiet' | 'danger';
  readonly icon?: LucideIcon;
  readonly children?: ReactNode;
}

/** React Aria's own pending state leaves a label behind that points at a button which is gone. */
export function Button(props: Look & ButtonProps) {
  const { look = 'secondary', icon: Icon, isPending, onPress, children, ...rest } = props;
  return (
    <AriaButton
      {...rest}
      className={`button ${look}`}
      aria-disabled={isPending}
      onPress={isPending ? undefined : onPress}
    >
      {isPending ? <LoaderCircle className="spinning" /> : Icon && <Icon />}
      {children}
    </AriaButton>
  );
}

export function ButtonLink({
  look = 'secondary',
  icon: Icon,
  children,
  to,
  describedBy,
}: Look & { to: string; describedBy?: string }) {
  return (
    <Link to={to} aria-describedby={describedBy} className={`button ${look}`}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}

interface DownloadProps extends Look {
  readonly href: string;
  readonly name?: string;
  readonly describedBy?: string;
}

/** The browser saves it as it arrives, so it may be of any size. */
export function DownloadLink(props: DownloadProps) {
  const { look = 'secondary', icon: Icon, href, name = '', describedBy, children } = props;
  // A link cannot say for whom it is followed.
  const fetchIt = useMutation({ mutationFn: async () => saveAnswer(await send(href), name) });
  if (delegation !== undefined) {
    return (
      <>
        <Button
          {...{ look, icon: Icon }}
          aria-describedby={describedBy}
          isPending={fetchIt.isPending}
          onPress={() => fetchIt.mutate()}
        >
          {children}
        </Button>
        <Failure error={fetchIt.error} />
      </>
    );
  }
  return (
    <a href={href} download={name} aria-describedby={describedBy} className={`button ${look}`}>
      {Icon && <Icon />}
      {children}
    </a>
  );
}
