"""The version, in a module that the build can read without importing the package."""

VERSION = "0.3.0"
