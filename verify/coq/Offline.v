(* A plan that the checker accepts gives a thrifty offline packing that costs no more: the paper's Corollary 7.5. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Checker Sizes.

Definition bins_of (S n : Z) (way : list (Z * size)) : list Z :=
  flat_map (fun batch => repeat (at_size S (snd batch)) (Z.to_nat (n * fst batch))) way.

Lemma copies_nonneg s l : 0 <= worth (is_it s) l.
Proof. apply worth_nonneg. intros x _. unfold is_it. destruct (same s x); lia. Qed.

Lemma copies_pos s l : In s l -> 0 < worth (is_it s) l.
Proof.
  intros H. apply in_split in H as (a & b & ->). rewrite worth_app, worth_cons.
  pose proof (copies_nonneg s a). pose proof (copies_nonneg s b).
  unfold is_it at 2. destruct (same_spec s s); [lia|congruence].
Qed.

(* Takes as much of a load as there is. *)
Lemma take_load (volume : size -> Z) load : (forall s, In s load -> 0 <= volume s) -> forall items,
  exists taken rest, Permutation items (taken ++ rest) /\ worth volume taken <= worth volume load /\
    forall s, worth (is_it s) rest <= Z.max 0 (worth (is_it s) items - worth (is_it s) load).
Proof.
  induction load as [|x load IH]; intros Hpos items.
  - exists [], items. repeat split; auto; try lia. intros s. rewrite worth_nil. lia.
  - destruct (IH (fun s H => Hpos s (or_intror H)) items) as (taken & rest & P & W & C).
    assert (0 <= volume x) by auto with datatypes.
    destruct (in_dec size_eq_dec x rest) as [Hx|Hx].
    + apply in_split in Hx as (a & b & ->). exists (x :: taken), (a ++ b). repeat split.
      * rewrite P, <- (Permutation_middle a b x). symmetry. apply Permutation_middle.
      * rewrite !worth_cons. lia.
      * intros s. specialize (C s). rewrite worth_app, worth_cons in *.
        assert (0 <= is_it s x) by (unfold is_it; destruct (same s x); lia). lia.
    + exists taken, rest. repeat split; auto; [rewrite worth_cons; lia|].
      intros s. specialize (C s). rewrite worth_cons. unfold is_it at 3. destruct (same_spec s x) as [->|]; [|lia].
      rewrite (worth_zero (is_it x) rest); [lia|]. intros y Hy. unfold is_it. destruct (same_spec x y); congruence.
Qed.

Section Offline.
  Context {X : setting} {S : Z} (Hsuits : suits X S).

  (* Any items within these counts can be packed in the bins for at most c. *)
  Definition affordable (most : size -> Z) (bins : list Z) (c : Z) : Prop :=
    forall items, incl items (sizes X) -> (forall s, worth (is_it s) items <= Z.max 0 (most s)) ->
    exists packing, packs (map (at_size S) items) bins packing [] /\ 0 <= cost bins packing <= c.

  Lemma affordable_weaken most most' bins c c' :
    affordable most bins c -> (forall s, most' s <= most s) -> c <= c' -> affordable most' bins c'.
  Proof.
    intros H Hmost Hc items Hin Hcount. destruct (H items Hin) as (packing & P & C).
    - intros s. specialize (Hmost s). specialize (Hcount s). lia.
    - exists packing. split; [exact P|lia].
  Qed.

  Lemma skip_bin most bin bins c : 0 < bin -> (forall s, In s (sizes X) -> bin < at_size S s \/ most s <= 0) ->
    affordable most bins c -> affordable most (bin :: bins) c.
  Proof.
    intros Hbin Hnone H items Hin Hcount. destruct (H items Hin Hcount) as (packing & P & C).
    exists ([] :: packing). split; [|cbn; lia]. econstructor; [|exact P]. repeat split; cbn; auto; [lia|].
    apply Forall_map, Forall_forall. intros s Hs.
    pose proof (copies_pos s items Hs). specialize (Hcount s). specialize (Hnone s (Hin s Hs)). lia.
  Qed.

  Lemma use_bin most load bin bins c : (forall s, In s load -> 0 <= at_size S s) -> worth (at_size S) load <= bin ->
    affordable (fun s => most s - worth (is_it s) load) bins c -> affordable most (bin :: bins) (bin + c).
  Proof.
    intros Hpos Hfits H items Hin Hcount.
    destruct (take_load (at_size S) load Hpos items) as (taken & rest & P & W & C).
    assert (Hrest : incl rest (sizes X)) by (intros s Hs; apply Hin; rewrite P; auto with datatypes).
    destruct (take_spec (at_size S) rest) with (space := bin - worth (at_size S) taken) as (P' & W' & F); [|lia|].
    { intros s Hs. apply Hrest, (size_spec Hsuits) in Hs. lia. }
    destruct (take (at_size S) (bin - worth (at_size S) taken) rest) as [extra later]. cbn [fst snd] in *.
    destruct (H later) as (packing & Hpacks & Hcost).
    - intros s Hs. apply Hrest. rewrite P'. auto with datatypes.
    - intros s. specialize (C s). specialize (Hcount s). rewrite (worth_perm _ _ _ P'), worth_app in C.
      pose proof (copies_nonneg s extra). pose proof (copies_nonneg s load). lia.
    - exists (map (at_size S) (taken ++ extra) :: packing). split.
      + econstructor; [|exact Hpacks]. unfold thrifty. fold (worth (at_size S) (taken ++ extra)). rewrite worth_app.
        repeat split; [|lia|].
        * rewrite <- map_app, <- app_assoc. apply Permutation_map. now rewrite <- P'.
        * apply Forall_map. eapply Forall_impl; [|exact F]. cbn. lia.
      + pose proof (worth_nonneg _ _ Hpos). cbn [cost]. destruct (map (at_size S) (taken ++ extra)); lia.
  Qed.

  Lemma use_bins load bin bins c : (forall s, In s load -> 0 <= at_size S s) -> worth (at_size S) load <= bin ->
    forall k most, affordable (fun s => most s - Z.of_nat k * worth (is_it s) load) bins c ->
    affordable most (repeat bin k ++ bins) (Z.of_nat k * bin + c).
  Proof.
    intros Hpos Hfits. induction k as [|k IH]; intros most H; cbn [repeat app].
    - eapply affordable_weaken; [exact H|intros s; cbn; lia|lia].
    - eapply affordable_weaken with (most := most); [|lia|].
      + apply use_bin with (load := load) (c := Z.of_nat k * bin + c); auto.
        apply IH. eapply affordable_weaken; [exact H| |reflexivity]. intros s. cbv beta. lia.
      + lia.
  Qed.

  Lemma plan_ok_spec n : 0 <= n -> forall plan way left opt, plan_ok X plan way left opt = true ->
    affordable (fun s => n * left s) (bins_of S n way) ((S + wobble X) * n * opt).
  Proof.
    intros Hn. destruct (setting_spec Hsuits) as (_ & Hwobble & _).
    induction plan as [|[k load] plan IH]; intros [|[amount bin] way] left opt H; try discriminate; cbn [plan_ok] in H.
    - conjuncts. rewrite forallb_forall in H0. intros [|s items] Hin Hcount.
      + exists []. split; [constructor|]. cbn [cost bins_of flat_map]. split; [lia|].
        repeat apply Z.mul_nonneg_nonneg; lia.
      + pose proof (copies_pos s (s :: items) (or_introl eq_refl)). specialize (Hcount s).
        specialize (H0 s (Hin s (or_introl eq_refl))). conjuncts. nia.
    - apply andb_prop in H as [H Hload]. apply andb_prop in H as [H Hbin]. conjuncts.
      apply (bin_ok_spec Hsuits) in Hbin.
      set (later := if k =? amount then way else (amount - k, bin) :: way) in *.
      replace (bins_of S n ((amount, bin) :: way)) with (repeat (at_size S bin) (Z.to_nat (n * k)) ++ bins_of S n later).
      2: { subst later. destruct (Z.eqb_spec k amount) as [->|]; [reflexivity|]. cbn [bins_of flat_map fst snd].
           rewrite app_assoc, <- repeat_app. do 2 f_equal. nia. }
      destruct load as [|first load].
      + apply andb_prop in Hload as [Hnone Hplan]. rewrite forallb_forall in Hnone.
        induction (Z.to_nat (n * k)); [now apply IH|]. apply skip_bin; [lia| |assumption].
        intros s Hs. apply Hnone, orb_prop in Hs as [Hs|Hs]; [left; now apply (below_spec Hsuits)|right; conjuncts; nia].
      + apply andb_prop in Hload as [Hload Hplan]. apply andb_prop in Hload as [Hpos Hfits].
        rewrite forallb_forall in Hpos. apply (at_most_spec Hsuits) in Hfits. rewrite <- volume_at in Hfits.
        assert (E : Z.of_nat (Z.to_nat (n * k)) = n * k) by nia.
        eapply affordable_weaken with (most := fun s => n * left s); [|lia|].
        * apply use_bins with (load := first :: load); [|exact Hfits|].
          -- intros s Hs. apply Hpos, (below_spec Hsuits) in Hs. change (0 < at_size S s) in Hs. lia.
          -- eapply affordable_weaken; [apply IH, Hplan| |reflexivity]. intros s. cbv beta. rewrite E. lia.
        * rewrite E. assert (0 <= n * k) by nia. nia.
  Qed.
End Offline.
