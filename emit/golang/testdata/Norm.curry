-- Floats stay in registers, and a field is speculated.
data Point = Point Float Float

f :: Point -> Maybe Float
f p = Just (case p of Point x y -> sqrt (x * x + y * y))
