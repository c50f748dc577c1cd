--- Shows what a lazy program has demanded of a value, in the manner of Hood.
module Debug.Observe (observe) where

--- Returns its second argument, and records what is demanded of it through this
--- call. When the run ends, standard error gets each label with its records.
observe :: String -> a -> a
observe name x = (prim_observe $## name) x

prim_observe :: String -> a -> a
prim_observe external
