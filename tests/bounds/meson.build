programs += {'bounds': ['bottleneck', 'methods', 'soundness', 'stiff']}
