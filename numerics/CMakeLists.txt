groutflow_add_layer(numerics LINKS $<BUILD_INTERFACE:Boost::boost>)
