"""The pipeline from a rounds folder to a site. It returns the site, and writes nothing."""

from ptsite.publish.pipeline import build_site
from ptsite.publish.site import Site

__all__ = ["Site", "build_site"]
