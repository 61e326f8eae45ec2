programs += {'bounds': ['bottleneck', 'methods', 'soundness']}
