"""The containers of other libraries than pandas, none of which is a dependency."""
