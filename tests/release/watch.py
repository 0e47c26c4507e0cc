"""Note which public names and arguments a program uses as it runs on the release."""

import functools
import inspect
import sys

from release.record import NO_CONSTRUCTOR, public

import tsfilters as tsf


class Watcher:
    """Wraps the package for good, and fills `used` with the calls made from some files.

    The entries read "hp", "hp(lamb=)" for a keyword, and "hp(#0)" for a position.
    """

    def __init__(self, filenames, names):
        self.filenames, self.used = filenames, set()
        self.classes = [n for n in names if inspect.isclass(public(n))]
        for name in names:
            owner, _, member = name.rpartition(".")
            if name in self.classes:
                self.watch_class(name)
            elif owner in ("", "datasets"):
                module = public(owner) if owner else tsf
                setattr(module, member, self.watched([name], public(name)))
            elif member == "from_formula":
                method = self.watched([name], public(name).__func__, skipped=1)
                public(owner).from_formula = classmethod(method)

    def called_by_program(self):
        return sys._getframe(2).f_code.co_filename in self.filenames

    def watched(self, names, function, skipped=0):
        @functools.wraps(function)
        def call(*args, **kwargs):
            if self.called_by_program():
                for name in names:
                    self.used.add(name)
                    self.used |= {f"{name}({key}=)" for key in kwargs}
                    self.used |= {f"{name}(#{i})" for i in range(len(args) - skipped)}
            return function(*args, **kwargs)

        return call

    def watch_class(self, name):
        def read(instance, member):
            value = object.__getattribute__(instance, member)
            if member.startswith("_") or not self.called_by_program():
                return value
            owners = [c for c in self.classes if isinstance(instance, public(c))]
            names = [f"{owner}.{member}" for owner in owners]
            self.used.update(names)
            return self.watched(names, value) if inspect.ismethod(value) else value

        cls = public(name)
        cls.__getattribute__ = read
        if name not in NO_CONSTRUCTOR:
            cls.__init__ = self.watched([name], cls.__init__, skipped=1)
