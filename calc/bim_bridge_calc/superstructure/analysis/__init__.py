"""The kinds of analysis. Each gives the load effects of every girder of a bridge."""
