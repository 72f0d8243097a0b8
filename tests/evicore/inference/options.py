from evicore.inference.options import PAPER_OPTIONS


def suited(options):
    """Without the paper's options if the method is one that refuses them."""
    refused = PAPER_OPTIONS if options["method"] in ("gpd", "robust") else ()
    return {name: value for name, value in options.items() if name not in refused}
