# What runs on the devices.
