programs += {'bounds': ['bottleneck', 'methods', 'patches', 'soundness', 'stiff']}
