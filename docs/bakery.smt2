; Four products are mixed, baked and packed. Each variable is a start, in minutes.
(declare-const mix-rye Int)   (declare-const bake-rye Int)   (declare-const pack-rye Int)
(declare-const mix-rolls Int) (declare-const bake-rolls Int) (declare-const pack-rolls Int)
(declare-const mix-cake Int)  (declare-const bake-cake Int)  (declare-const pack-cake Int)
(declare-const mix-buns Int)  (declare-const bake-buns Int)  (declare-const pack-buns Int)
(declare-const done Int)

(assert (and (<= 0 mix-rye)   (<= (+ mix-rye 20) bake-rye)     (<= (+ bake-rye 50) pack-rye)     (<= (+ pack-rye 15) done)))
(assert (and (<= 0 mix-rolls) (<= (+ mix-rolls 15) bake-rolls) (<= (+ bake-rolls 20) pack-rolls) (<= (+ pack-rolls 25) done)))
(assert (and (<= 0 mix-cake)  (<= (+ mix-cake 35) bake-cake)   (<= (+ bake-cake 40) pack-cake)   (<= (+ pack-cake 30) done)))
(assert (and (<= 0 mix-buns)  (<= (+ mix-buns 25) bake-buns)   (<= (+ bake-buns 25) pack-buns)   (<= (+ pack-buns 20) done)))

(assert (no-overlap mix-rye 20 mix-rolls 15 mix-cake 35 mix-buns 25))
(assert (no-overlap bake-rye 50 bake-rolls 20 bake-cake 40 bake-buns 25))
(assert (no-overlap pack-rye 15 pack-rolls 25 pack-cake 30 pack-buns 20))

(minimize done)
(check-sat)
(get-objectives)
